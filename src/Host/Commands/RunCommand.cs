using System.CommandLine;
using Chi2Plugins.Engine;
using Chi2Plugins.Reports;
using Spectre.Console;

namespace Chi2Plugins.Host;

internal static class RunCommand
{
    public const string Name = "run";

    public static Command Create(CommandContext context)
    {
        var config = new Argument<string>("CONFIG") { Description = "A JSON configuration, such as an earlier result's config.json." };
        var command = new Command(Name, "Runs the inversion or the study that a configuration file describes.") { config };
        Flags flags = context.Flags[command] = new Flags(command).WithProblem().WithMethod().WithDryRun();
        command.SetAction(parsed => Run(context, flags, parsed, parsed.GetRequiredValue(config)));
        return command;
    }

    private static void Run(CommandContext context, Flags flags, ParseResult parsed, string file)
    {
        Settings written = ConfigFile.Read(file);
        Settings settings = flags.Read(parsed, written);
        if (!StudyPlan.IsStudy(settings))
        {
            InvertCommand.Invert(context, settings.Without("Study"), flags, parsed, file, config: new FileInfo(file));
            return;
        }

        if (flags.WantsDryRun(parsed))
        {
            throw new InputException("--dry-run previews a single inversion, and this is a study. Leave it out.");
        }

        string folder = flags.OutputFolder(parsed, file);
        Overwriting.CheckConfig(folder, Overwriting.OfStudy, new FileInfo(file));
        using IDisposable? readers = context.Inverter.Plugins.For(settings).UseReaders();
        var plan = new StudyPlan(settings, context.Inverter.Plugins, written);
        RunStudy(context, plan, Path.GetFileNameWithoutExtension(file), folder, flags.WantsJson(parsed));
    }

    private static void RunStudy(CommandContext context, StudyPlan plan, string title, string folder, bool json)
    {
        Terminal terminal = context.Terminal;
        using IDisposable showing = terminal.ShowFindings();
        using IDisposable pulse = terminal.KeepShowingProgress("starting");
        StudyResult result = Study.Run(
            plan,
            title,
            folder,
            notice => terminal.Warn([notice]),
            (done, total) => terminal.Progress(Study.Describe(done, total)),
            context.Cancellation);
        if (json)
        {
            terminal.Print(StudyFiles.Summary(result).ToText().TrimEnd());
            return;
        }

        foreach (StudyTable table in result.Report.HasErrors ? [StudyTable.Errors(result.Report)] : StudyTable.All(result.Report))
        {
            terminal.Print($"{table.Title}. {table.Note}");
            terminal.Print(Draw(table));
        }

        terminal.Print($"Report  {Path.GetFullPath(Path.Combine(folder, "report.html"))}");
    }

    private static Table Draw(StudyTable source)
    {
        static Text Show(StudyCell cell) =>
            new(Terminal.Clean(cell.Text), new Style(decoration: cell.IsBold ? Decoration.Bold : Decoration.None));
        Table table = new Table().Border(TableBorder.Simple)
            .AddColumns([.. source.Headings.Select(heading => new TableColumn(Show(new(heading))))]);
        Array.ForEach(source.Rows, row => table.AddRow(row.Select(Show)));
        return table;
    }
}
