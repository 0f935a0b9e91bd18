using System.CommandLine;
using Chi2Plugins.Engine;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Host;

internal static class InvertCommand
{
    public static Command Create(CommandContext context)
    {
        var data = new Argument<string>(
            "DATA")
        { Description = "The data file. Test problems need none.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("invert", "Finds a model that explains a data file, and writes a report.") { data };
        Flags flags = context.Flags[command] = new Flags(command).WithProblem().WithMethod().WithDryRun();
        command.SetAction(parsed =>
        {
            string? file = parsed.GetValue(data);
            Settings settings = flags.Read(parsed, new([]))
                .With(Settings.From(file is null ? [] : [new("Problem:Data", file)], "the DATA argument"));
            Invert(context, settings, flags, parsed, file ?? "inversion");
        });
        return command;
    }

    public static void Invert(CommandContext context, Settings settings, Flags flags, ParseResult parsed, string input)
    {
        (Terminal terminal, bool json) = (context.Terminal, flags.WantsJson(parsed));
        string? folder = flags.WantsDryRun(parsed) ? null : flags.OutputFolder(parsed, input);
        using IDisposable showing = terminal.ShowFindings();
        using IDisposable pulse = terminal.KeepShowingProgress("reading");
        PreparedInversion inversion = context.Inverter.Prepare(settings, context.Cancellation);
        var preview = new Preview(inversion);
        if (folder is null)
        {
            terminal.Print(json ? preview.ToJson().ToText().TrimEnd() : string.Join('\n', preview.Lines()));
            return;
        }

        terminal.Note(inversion.Problem.Facts.Count > 0 ? preview.Lines() : []);
        terminal.Progress("starting");
        InversionResult result = inversion.KeepingUnfinished().Solve(
            inversion.Plan.Noise.Draw, step => terminal.Progress(InversionFiles.Describe(step)), context.Cancellation);
        terminal.Progress("writing the results");
        result.Save(folder);
        terminal.Print(json ? InversionFiles.Summary(result).ToText().TrimEnd() : string.Join('\n', Describe(result, folder)));
        if (result.IsUnfinished)
        {
            throw new OperationCanceledException();
        }
    }

    private static IEnumerable<string> Describe(InversionResult result, string folder)
    {
        Solution solution = result.Solution;
        yield return Invariant(
            $"Problem     {result.Inversion.Plan.Problem.Entry.Name}, {solution.Predicted.Length} data, {solution.Model.Length} cells");
        yield return Invariant(
            $"Method      {result.Inversion.StabilizerName} with {result.Inversion.EstimatorName} α, steps: {solution.History.Count}");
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
        yield return Invariant($"Model       {solution.Model.Min():G3} to {solution.Model.Max():G3} {result.Problem.ModelQuantity.Unit}");
        foreach ((string title, string text) in result.Interpretation.Summary)
        {
            yield return $"{title,-11} {text}";
        }

        if (result.RelativeError is double error)
        {
            yield return Invariant($"Error       {error:G3} of the true model");
        }

        yield return $"Report      {Path.GetFullPath(Path.Combine(folder, "report.html"))}";
    }
}
