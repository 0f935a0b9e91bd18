using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Puts small inversions, ordinary and awkward, to a solver, and stops it by generalized cross-validation.</summary>
internal static class SolverContract
{
    /// <summary>The χ²/m under which the ordinary trials count as fitted. The model zero leaves over 100.</summary>
    private const double MostMisfit = 3;

    public static IEnumerable<Clause> Clauses(Func<ISolver> create) =>
    [
        new("finite results", () => BlurTrial.All.Select(trial => FaultIn(trial, create())).FirstOrDefault(fault => fault is not null)),
        new("fit", () => BlurTrial.Ordinary.Select(trial => FitFault(trial, create())).FirstOrDefault(fault => fault is not null)),
        Determinism.Of(create, [.. BlurTrial.Ordinary.Select(Func<ISolver, double[]> (trial) => solver => Solve(trial, solver).Model)]),
    ];

    private static Solution Solve(BlurTrial trial, ISolver solver)
    {
        using IDisposable silence = FindingLog.Silence();
        return trial.Solve(new Method { Solver = solver, Estimator = new CrossValidation() });
    }

    private static string? FaultIn(BlurTrial trial, ISolver solver)
    {
        try
        {
            Solve(trial, solver);
            return null;
        }
        catch (Exception error)
        {
            return $"With {trial.Name}: {RunRecord.Describe(error)}";
        }
    }

    private static string? FitFault(BlurTrial trial, ISolver solver)
    {
        double misfit = Solve(trial, solver).MisfitPerDatum;
        return misfit <= MostMisfit ? null
            : Invariant($"With {trial.Name}, the best of its solutions leaves χ²/m = {misfit:G3}. They must approach Ax = b, for the b ")
                + "that they are asked for: check the sign and the length of its steps, and that it goes on for long enough.";
    }

    private sealed class CrossValidation : IEstimator
    {
        public Estimate Choose(Spectrum spectrum) =>
            spectrum.Minimize("GCV", alpha => spectrum.Misfit(alpha) / Math.Pow(spectrum.Trace(alpha), 2));
    }
}
