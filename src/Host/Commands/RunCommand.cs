using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class RunCommand
{
    public static Command Create(CommandContext context)
    {
        var config = new Argument<string>("CONFIG") { Description = "A JSON configuration, such as an earlier result's config.json." };
        var command = new Command("run", "Runs the inversion that a configuration file describes.") { config };
        Flags flags = new Flags(command).WithProblem().WithMethod();
        command.SetAction(parsed =>
        {
            string file = parsed.GetRequiredValue(config);
            Settings settings = flags.Read(parsed, ConfigFile.Read(file));
            InvertCommand.Invert(context, settings, flags.OutputFolder(parsed, file), flags.WantsJson(parsed));
        });
        return command;
    }
}
