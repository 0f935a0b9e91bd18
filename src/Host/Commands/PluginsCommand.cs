using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class PluginsCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new Command("plugins", "Lists the installed plugins and their options, and says what failed to load and why.")
        {
            CheckCommand.Create(context),
        };
        var flags = new Flags(command, writesResults: false);
        command.SetAction(parsed =>
        {
            var listing = new PluginListing(context.Inverter.Plugins.For(flags.Read(parsed, new([]))));
            context.Terminal.Print(flags.WantsJson(parsed) ? listing.ToJson().ToText().TrimEnd() : string.Join('\n', Describe(listing)));
        });
        return command;
    }

    private static IEnumerable<string> Describe(PluginListing listing)
    {
        foreach (var kind in listing.Plugins.GroupBy(plugin => plugin.Entry.Kind))
        {
            yield return $"{kind.Key}s";
            foreach ((PluginEntry entry, List<Engine.Option> options) in kind)
            {
                yield return $"  {entry.Name,-11} {entry.Description} ({entry.Version})";
                foreach (Engine.Option option in options)
                {
                    string standard = OptionValue.Format(option.Value) is { Length: > 0 } value ? $", default {value}" : "";
                    yield return $"      {$"{entry.Section}:{option.Name}",-24} {option.Description} [{option.Accepts}{standard}]";
                }
            }

            yield return "";
        }

        yield return listing.Failures.Count == 0 ? "Every plugin loaded." : "Failed to load";
        foreach (PluginFailure failure in listing.Failures)
        {
            yield return $"  {failure.Path}\n      {failure.Reason}";
        }
    }
}
