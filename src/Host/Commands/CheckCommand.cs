using System.CommandLine;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class CheckCommand
{
    public static Command Create(CommandContext context)
    {
        var path = new Argument<string>("PATH") { Description = "A plugin's DLL, or a folder with plugins." };
        var command = new Command(
            "check", "Tests plugins against their contracts, and says what is wrong. --set gives them options.") { path };
        var flags = new Flags(command, writesResults: false);
        command.SetAction(parsed =>
        {
            List<Finding> findings = [];
            foreach (Finding finding in PluginCheck.Run(parsed.GetRequiredValue(path), flags.Read(parsed, new([])), context.Cancellation))
            {
                if (!flags.WantsJson(parsed))
                {
                    context.Terminal.Print((finding.Plugin == findings.LastOrDefault()?.Plugin ? "" : finding.Plugin + "\n")
                        + $"  {OptionValue.Format(finding.Verdict),-8} {finding.Check}"
                        + (finding.Reason.Length > 0 ? $": {finding.Reason}" : ""));
                }

                findings.Add(finding);
            }

            if (flags.WantsJson(parsed))
            {
                context.Terminal.Print(new JsonObject { ["checks"] = new JsonArray([.. findings.Select(ToJson)]) }.ToText().TrimEnd());
            }

            Conclude(context.Terminal, findings);
        });
        return command;
    }

    private static JsonObject ToJson(Finding finding) => new()
    {
        ["plugin"] = finding.Plugin,
        ["check"] = finding.Check,
        ["verdict"] = OptionValue.Format(finding.Verdict),
        ["reason"] = finding.Reason,
    };

    private static void Conclude(Terminal terminal, List<Finding> findings)
    {
        terminal.Warn(
            findings.Where(finding => finding.Verdict == Verdict.Skipped).Select(finding => $"The {finding.Plugin} was not checked."));
        if (findings.FindAll(finding => finding.Verdict == Verdict.Failed) is [_, ..] failures)
        {
            throw new InputException(
                string.Join('\n', failures.Select(failure => $"{failure.Plugin} fails on {failure.Check}. {failure.Reason}")));
        }
    }
}
