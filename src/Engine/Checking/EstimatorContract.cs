using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Puts an estimator to small inversions, ordinary and awkward, through the real solver.</summary>
internal static class EstimatorContract
{
    private static readonly Trial[] Trials =
    [
        new("fewer data than cells", 30, 50),
        new("more data than cells", 50, 20),
        new("three data", 3, 10),
        new("data that are noise alone", 30, 50) { Signal = 0 },
        new("data that are all zero", 30, 50) { Signal = 0, Noise = 0 },
        new("data with almost no noise", 30, 50) { Signal = 1e6 },
        new("an operator with tiny entries", 30, 50) { Scale = 1e-12 },
        new("the large-scale path", 60, 80) { Path = PathChoice.Large },
        new("data without σ", 30, 50) { HasSigma = false },
    ];

    private static readonly Lazy<Spectrum[]> Samples = new(() => [.. Trials[..2].Select(trial => trial.Solve(estimator: null).Spectrum)]);

    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(2);

    public static IEnumerable<Clause> Clauses(Func<IEstimator> create) =>
    [
        new("finite results", () => Trials.Select(trial => FaultIn(trial, create())).FirstOrDefault(fault => fault is not null)),
        new("criterion", () => CurveFault(create().Choose(Sample(0)), Sample(0))),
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

    private static string? FaultIn(Trial trial, IEstimator estimator)
    {
        try
        {
            Solution? solution = trial.HasSigma || !estimator.NeedsSigma ? trial.Solve(estimator) : null;
            solution?.Curve?.Value(solution.Alpha);
            return null;
        }
        catch (Exception error)
        {
            return $"With {trial.Name}: {RunRecord.Describe(error)}";
        }
    }

    /// <summary>A blurred bump, with σ = 1.</summary>
    private sealed record Trial(string Name, int Data, int Cells)
    {
        public double Signal { get; init; } = 20;

        public double Noise { get; init; } = 1;

        public double Scale { get; init; } = 1;

        public bool HasSigma { get; init; } = true;

        public PathChoice Path { get; init; }

        public Solution Solve(IEstimator? estimator)
        {
            var random = new Random(1);
            return Inversion.Solve(new InversionRequest
            {
                Operator = MatrixOperator.Create(Data, Cells, (i, j) => Scale * Bump(10 * (((i + 0.5) / Data) - ((j + 0.5) / Cells)))),
                Mesh = Mesh.Indexed(Cells),
                Data = [.. Enumerable.Range(0, Data).Select(i =>
                    (Signal * Bump(5 * (((i + 0.5) / Data) - 0.4))) + (Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5)))],
                Sigma = HasSigma ? [.. Enumerable.Repeat(1.0, Data)] : null,
                Estimator = estimator,
                Stabilizer = new Smallness(),
                Options = new() { Path = Path },
                AlphaOptions = new() { Guard = false, Alpha = estimator is null ? 1 : null },
            });
        }

        private static double Bump(double x) => 1 / (1 + (x * x));
    }
}
