using System.CommandLine;
using Chi2Plugins.Engine;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Host;

internal static class InvertCommand
{
    public static Command Create(CommandContext context)
    {
        var data = new Argument<string[]>("DATA")
        {
            Description = "The data file, or several to invert together. Test problems need none.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command("invert", "Finds a model that explains some data, and writes a report.") { data };
        Flags flags = context.Flags[command] = new Flags(command).WithProblem().WithMethod().WithDryRun();

        // Any word passes for a file, so an unknown flag has to be caught here.
        data.Validators.Add(given => given.Tokens.Where(token => token.Value is ['-', '-', _, ..]).Take(1).ToList()
            .ForEach(token => given.AddError($"Unrecognized command or argument '{token.Value}'.")));
        command.SetAction(parsed =>
        {
            string[] files = parsed.GetValue(data) ?? [];
            Settings named = DataSetSettings.For(files, "the DATA argument");
            Settings settings = files.Length > 1 ? flags.Read(parsed, named) : flags.Read(parsed, new([])).With(named);
            Invert(context, settings, flags, parsed, files.FirstOrDefault("inversion"));
        });
        return command;
    }

    /// <param name="context">The command's surroundings.</param>
    /// <param name="settings">The configuration, flags included.</param>
    /// <param name="flags">The command's flags.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="input">The file that the default folder is named after.</param>
    /// <param name="config">The file that the settings came from, if any.</param>
    public static void Invert(
        CommandContext context, Settings settings, Flags flags, ParseResult parsed, string input, FileInfo? config = null)
    {
        (Terminal terminal, bool json) = (context.Terminal, flags.WantsJson(parsed));
        string? folder = flags.WantsDryRun(parsed) ? null : flags.OutputFolder(parsed, input);
        using IDisposable showing = terminal.ShowFindings();
        using IDisposable pulse = terminal.KeepShowingProgress("reading");
        using var startup = new StartupProfile(folder is null ? null : context.Cache);
        using IDisposable? readers = context.Inverter.Plugins.For(settings).UseReaders();
        PreparedInversion inversion = context.Inverter.Prepare(settings, context.Cancellation, startup.Start);
        var preview = new Preview(inversion);
        if (folder is null)
        {
            terminal.Print(json ? preview.ToJson().ToText().TrimEnd() : string.Join('\n', preview.Lines()));
            return;
        }

        Overwriting.CheckInputs(folder, Overwriting.OfInversion, inversion.Used);
        if (config is not null)
        {
            Overwriting.CheckConfig(folder, Overwriting.OfInversion, config);
        }

        terminal.Note(inversion.Sets[0].Definition.Facts.Count > 0 ? preview.Lines() : []);
        terminal.Progress("starting");
        InversionResult result = (inversion with { KeepsUnfinished = true }).Solve(
            inversion.Plan.Noise.Draw, step => terminal.Progress(InversionFiles.Describe(step)), context.Cancellation);
        terminal.Progress("writing the results");
        InversionFiles.Write(result, folder, config);
        terminal.Print(json ? InversionFiles.Summary(result).ToText().TrimEnd() : string.Join('\n', Describe(result, folder)));
        if (result.IsUnfinished)
        {
            throw new OperationCanceledException();
        }
    }

    private static IEnumerable<string> Describe(InversionResult result, string folder) =>
    [
        .. result.DataSets.Count == 0 ? Describe(result) : DescribeJoint(result),
        .. DescribePasses(result.Passes),
        $"Report      {Path.GetFullPath(Path.Combine(folder, "report.html"))}",
    ];

    private static IEnumerable<string> DescribePasses(IReadOnlyList<Pass> passes)
    {
        string stages = string.Join(", ", passes.Select(pass => pass.Stage).Distinct());
        return passes.Count < 2
            ? []
            : [Invariant($"Passes      {passes.Count}, with {passes.Sum(pass => pass.Steps)} steps in all ({stages})")];
    }

    private static IEnumerable<string> DescribeJoint(InversionResult result) =>
    [
        .. result.DataSets.Select(set => $"Data set    {set.Problem.Name}: {set.Set.Plan.Problem.Name}, "
            + Invariant($"{set.DataCount} data, χ²/m {set.MisfitPerDatum:G3}")),
        .. result.Properties.SelectMany(property => DescribeModel(property.First)),
    ];

    private static IEnumerable<string> Describe(InversionResult result)
    {
        Solution solution = result.Solution;
        yield return Invariant(
            $"Problem     {result.Set.Plan.Problem.Name}, {solution.Predicted.Length} data, {solution.Model.Length} cells");
        MethodPlan methods = result.Set.Plan.Methods;
        string solver = solution.PathStep is int step ? Invariant($", solution {step} of {methods.SolverName}") : "";
        yield return Invariant(
            $"Method      {result.Set.StabilizerName} with {methods.EstimatorName} α{solver}, steps: {solution.History.Count}");
        yield return Invariant($"α           {solution.Alpha:G6} ({InversionFiles.Name(solution.History[^1].Status)})");
        if (solution.InferredSigma is double sigma)
        {
            yield return Invariant($"Inferred σ  {sigma:G3} {result.Problem.DataQuantity.Unit}");
        }

        if (solution.Weights.Where(weight => weight.Value > 0).ToArray() is [_, _, ..] weights)
        {
            yield return $"Weights     {string.Join(", ", weights.Select(weight => Invariant($"{weight.Key} {weight.Value:G3}")))}";
        }

        yield return result.MisfitPerDatum is double misfit
            ? Invariant($"χ²/m        {misfit:G3}")
            : Invariant($"RMS misfit  {Math.Sqrt(solution.MisfitPerDatum):G3} {result.Problem.DataQuantity.Unit}");
        foreach (string line in DescribeModel(result))
        {
            yield return line;
        }
    }

    private static IEnumerable<string> DescribeModel(InversionResult result)
    {
        double[] model = result.Solution.Model;
        yield return Invariant($"Model       {model.Min():G3} to {model.Max():G3} {result.Problem.ModelQuantity.Unit}");
        foreach ((string title, string text) in result.Interpretation.Summary)
        {
            yield return $"{title,-11} {text}";
        }

        if (result.RelativeError is double error)
        {
            yield return Invariant($"Error       {error:G3} of the true model");
        }
    }
}
