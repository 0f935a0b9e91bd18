using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Interpreters;

/// <summary>Judges the readings of a smooth field by their neighbours, before the solve, and any other data by their residuals.</summary>
[Interpreter("outliers", "Names the readings that look like mistakes.")]
internal sealed class OutliersInterpreter : IInterpreter
{
    private const int MostNamed = 50;

    /// <summary>A residual of this many times the usual one is no noise.</summary>
    private const double Suspect = 6;

    public bool AppliesTo(ProblemDefinition problem) => true;

    public double[]? Screen(ProblemDefinition problem, ModelPrior prior)
    {
        double[]? deviations = problem.SamplesField ? InField(problem) : null;
        Name(problem, deviations ?? [], isHandled: prior.IsMisfitRobust || prior.SeeksErrors);
        return deviations;
    }

    public Interpretation Interpret(InterpretationContext context)
    {
        double[]? deviations = context.Suspicions;
        if (deviations is null && context.Fit.HasErrors)
        {
            deviations = InResiduals(context.Fit.WeightedResiduals);
            Name(context.Problem, deviations, isHandled: context.Prior.IsMisfitRobust);
        }

        return new() { DataColumns = deviations.AsSpan().ContainsAnyExcept(0.0) ? [new("suspect", deviations!)] : [] };
    }

    /// <summary>How far each reading is off, as its neighbours in the same component show; 0 for most.</summary>
    internal static double[] InField(ProblemDefinition problem)
    {
        int components = Math.Max(1, problem.Components.Count), count = problem.Data.Length / components;
        double[][] places = Array.ConvertAll(problem.Stations!, axis => axis[..count]);
        int[]? lines = problem.ErrorTerms.Select(term => term.IsRegional ? null : term.Groups).FirstOrDefault(groups => groups is not null);
        return [.. Enumerable.Range(0, components)
            .Select(component => (component * count)..((component + 1) * count))
            .SelectMany(block => BuddyCheck.Deviations(places, problem.Data[block], problem.Sigma?[block], lines?[block]))];
    }

    /// <summary>The weighted residuals that stand far out from the rest, and 0 for the others.</summary>
    internal static double[] InResiduals(double[] weighted)
    {
        // Three quarters of normal errors lie within 1.15σ, so a quarter of the readings may be bad.
        double usual = Math.Max(1, OrderStatistics.Quantile(weighted.Select(Math.Abs), 0.75) / 1.15);
        return Array.ConvertAll(weighted, residual => Math.Abs(residual) > Suspect * usual ? residual : 0);
    }

    private static void Name(ProblemDefinition problem, double[] deviations, bool isHandled)
    {
        int[] suspects =
            [.. Enumerable.Range(0, deviations.Length).Where(i => deviations[i] != 0).OrderByDescending(i => Math.Abs(deviations[i]))];
        if (suspects.Length == 0)
        {
            return;
        }

        string Describe(int i) => Invariant($"{problem.DataNames?[i] ?? $"datum {i + 1}"} by {deviations[i]:+0;-0}σ");
        string subject = suspects.Length == 1 ? "One reading departs" : $"{suspects.Length} readings depart";
        string names = string.Join("; ", suspects.Take(MostNamed).Select(Describe))
            + (suspects.Length > MostNamed ? $"; and {suspects.Length - MostNamed} more, which predicted.csv marks" : "");
        string advice =
            isHandled ? "Such readings are given little weight." : "Correct or remove any that is wrong, or use --misfit huber.";
        Finding.Raise("outliers", $"{subject} from what the others predict: {names}. {advice}");
    }
}
