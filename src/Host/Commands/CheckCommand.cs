using System.CommandLine;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class CheckCommand
{
    public static Command Create(CommandContext context)
    {
        var path = new Argument<string>("PATH") { Description = "A plugin's DLL, or a folder with plugins." };
        var sample = new Option<FileInfo[]>("--sample") { Description = "A file for a reader to read; repeatable.", HelpName = "FILE" };
        var command = new Command(
            "check", "Tests plugins against their contracts, and says what is wrong. --set gives them options.") { path, sample };
        var flags = new Flags(command, writesResults: false);
        command.SetAction(parsed =>
        {
            List<CheckResult> results = [];
            Settings settings = flags.Read(parsed, new([]));
            string place = parsed.GetRequiredValue(path);
            PluginSource installed = context.Inverter.Plugins;
            FileInfo[] samples = parsed.GetValue(sample) ?? [];
            foreach (CheckResult result in PluginCheck.Run(place, settings, samples, installed, Flags.HostNames(), context.Cancellation))
            {
                if (!flags.WantsJson(parsed))
                {
                    context.Terminal.Print((result.Plugin == results.LastOrDefault()?.Plugin ? "" : result.Plugin + "\n")
                        + $"  {OptionValue.Format(result.Verdict),-8} {result.Check}"
                        + (result.Reason.Length > 0 ? $": {result.Reason}" : ""));
                }

                results.Add(result);
            }

            if (flags.WantsJson(parsed))
            {
                context.Terminal.Print(new JsonObject { ["checks"] = new JsonArray([.. results.Select(ToJson)]) }.ToText().TrimEnd());
            }

            Conclude(context.Terminal, results);
        });
        return command;
    }

    private static JsonObject ToJson(CheckResult result) => new()
    {
        ["plugin"] = result.Plugin,
        ["check"] = result.Check,
        ["verdict"] = OptionValue.Format(result.Verdict),
        ["reason"] = result.Reason,
    };

    private static void Conclude(Terminal terminal, List<CheckResult> results)
    {
        terminal.Warn(
            results.Where(result => result.Verdict == Verdict.Skipped).Select(result => $"The {result.Plugin} was not checked."));
        if (results.FindAll(result => result.Verdict == Verdict.Failed) is [_, ..] failures)
        {
            throw new InputException(
                string.Join('\n', failures.Select(failure => $"{failure.Plugin} fails on {failure.Check}. {failure.Reason}")));
        }
    }
}
