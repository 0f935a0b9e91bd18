using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class SchemaCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new Command("schema", "Prints a JSON schema for configurations, with the installed plugins' options, for editors.");
        var flags = new Flags(command, writesResults: false);
        command.SetAction(parsed =>
        {
            var listing = new PluginListing(context.Inverter.Plugins.For(flags.Read(parsed, new([]))));
            context.Terminal.Warn(listing.Failures.Select(failure => $"{failure.Path} is left out. {failure.Reason}"));
            context.Terminal.Print(ConfigSchema.For(listing).ToText().TrimEnd());
        });
        return command;
    }
}
