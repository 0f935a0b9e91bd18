using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Puts an estimator to small inversions, ordinary and awkward, through the real solver.</summary>
internal static class EstimatorContract
{
    private static readonly Lazy<Spectrum[]> Samples =
        new(() => [.. BlurTrial.All[..2].Select(trial => trial.Solve(new Method { AlphaOptions = new() { Alpha = 1 } }).Spectrum)]);

    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(2);

    public static IEnumerable<Clause> Clauses(Func<IEstimator> create) =>
    [
        new("finite results", () => BlurTrial.All.Select(trial => FaultIn(trial, create())).FirstOrDefault(fault => fault is not null)),
        new("criterion", () => CurveFault(create().Choose(Sample(0)), Sample(0))),
        new("an optimum within the range", () => EdgeFault(create())),
        Determinism.Of(create, [rule => [rule.Choose(Sample(0)).Alpha], rule => [rule.Choose(Sample(1)).Alpha]]),
        new("overlapping calls", () => OverlapFault(create())),
    ];

    /// <summary>The spectrum of one of the two ordinary trials.</summary>
    private static Spectrum Sample(int trial) => Samples.Value[trial];

    private static string? CurveFault(Estimate estimate, Spectrum spectrum)
    {
        if (estimate.Curve is not EstimatorCurve curve)
        {
            return null;
        }

        double[] values = [.. SolverFigures.Alphas(spectrum, estimate.Alpha).Select(curve.Value).Where(value => !double.IsNaN(value))];
        return values.Length == 0
                ? $"'{curve.Label}' is NaN at every α, so the α that it gave means nothing. Look for 0 / 0, or a negative root."
            : estimate.Status == EstimateStatus.NoRoot && values[0] > curve.Target && values[^1] < curve.Target
                ? $"'{curve.Label}' falls as α grows, and FindRoot needs a function that rises. Negate it and its target."
            : null;
    }

    /// <summary>Holds a choice up each time that it uses its spectrum, and lets another thread make a whole choice meanwhile.</summary>
    private static string? OverlapFault(IEstimator estimator)
    {
        const int MostHolds = 12;
        double alone = estimator.Choose(Sample(0)).Alpha;
        int holds = 0;
        void Hold()
        {
            // An estimator that takes a lock makes the other thread wait, which is in order.
            if (Interlocked.Increment(ref holds) <= MostHolds
                && !Task.Factory.StartNew(() => estimator.Choose(Sample(1)), TaskCreationOptions.LongRunning).Wait(LongestHold))
            {
                holds = MostHolds;
            }
        }

        return estimator.Choose(Sample(0) with { BeforeUse = Hold }).Alpha == alone ? null : Determinism.SharedState;
    }

    /// <summary>Most criteria tend to a limit beyond the singular values, and some have their least value there.</summary>
    private static string? EdgeFault(IEstimator estimator)
    {
        Solution[] solutions = [.. BlurTrial.Ordinary.Select(trial => trial.Solve(Unguarded(estimator)))];
        if (solutions.Any(solution => solution.History[^1].Status != EstimateStatus.OnEdge))
        {
            return null;
        }

        return $"α lay on the edge of its range in all {solutions.Length} ordinary trials, so the rule chose nothing. If its function "
            + "means nothing beyond the singular values, give Minimize a range: spectrum.Gamma[^1] to spectrum.Gamma[0].";
    }

    private static Method Unguarded(IEstimator estimator) => new() { Estimator = estimator, AlphaOptions = new() { Guard = false } };

    private static string? FaultIn(BlurTrial trial, IEstimator estimator)
    {
        try
        {
            Solution? solution = trial.HasSigma || !estimator.NeedsSigma ? trial.Solve(Unguarded(estimator)) : null;
            solution?.Curve?.Value(solution.Alpha);
            return null;
        }
        catch (Exception error)
        {
            return $"With {trial.Name}: {RunRecord.Describe(error)}";
        }
    }
}
