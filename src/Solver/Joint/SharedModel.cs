using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>One model for several data sets, with the errors of each scaled so that its misfit equals the freedom it has left.</summary>
/// <remarks>That is the χ² principle set by set. A set whose errors have terms finds them first, in an inversion of its own.</remarks>
/// <param name="Stack">The sets under the errors that were found.</param>
/// <param name="Whole">The solution for all their data.</param>
internal sealed record SharedModel(SetStack Stack, Solution Whole)
{
    private const int MostRounds = 10, MostProbes = 16;

    /// <summary>The guess at unknown errors, as a share of the data's spread, and the least change that is worth another round.</summary>
    private const double FirstGuess = 0.05, Precision = 1.05;

    public static SharedModel Find(InversionRequest[] sets, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        InversionRequest Searched(InversionRequest set) =>
            Inversion.Solve(set with { Options = set.Options with { Appraise = false } }, progress, cancellation).End!.Weighted.Request;

        InversionRequest[] known =
            Array.ConvertAll(sets, set => set is { ErrorSearch: null, Misfit: not ILikelihood } ? Guessed(set) : Searched(set));
        for (int round = 1; ; round++)
        {
            SharedModel shared = Under(known, progress, cancellation);
            double[] factors = shared.Factors();

            // Errors that were stated or searched for are only ever raised, and only if they are far off.
            bool IsOff(int k) => known[k].ErrorSearch is null && !known[k].StatesErrors
                ? Math.Abs(Math.Log(factors[k])) > Math.Log(Precision)
                : factors[k] > StatedErrors.Tolerated;
            if (round == MostRounds || !Enumerable.Range(0, sets.Length).Any(IsOff))
            {
                return shared;
            }

            known = [.. shared.Stack.Sets.Select((set, k) => IsOff(k) ? Scaled(set, factors[k]) : known[k])];
        }
    }

    /// <summary>The model under errors that are all known.</summary>
    public static SharedModel Under(InversionRequest[] sets, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        var stack = new SetStack(Array.ConvertAll(sets, set => new WeightedProblem(set, cancellation)));
        return new SharedModel(stack, Inversion.Solve(stack.ToRequest(), progress, cancellation));
    }

    /// <summary>The solution as one set sees it.</summary>
    public Solution For(int index)
    {
        (WeightedProblem set, Range block) = (Stack.Sets[index], Stack.Blocks[index]);
        double[] residuals = Whole.WeightedResiduals[block];
        using IDisposable silence = Finding.Listen(_ => { });
        using var findings = new SolverFindings();
        FitFindings.CheckInferredNoise(set.Request);
        double misfit = set.Request.IsRobust ? PlainMisfit.Of(residuals, 1, set.Request.Neighbours) : Vectors.SquaredNorm(residuals);
        return new Solution(Whole)
        {
            Prediction = new(() => set.Predict(Whole.Model)),
            WeightedResiduals = set.Forward.Weighting.WithRepeats(set.Forward.Weighting.White(residuals)),
            MisfitOfSet = misfit / set.Forward.Weighting.Count,
            InferredSigma = set.Request.StatesErrors ? null : set.Sigma,
            Errors = set.Request.Errors,
            Weights = Weights.Of(set.Request.Errors, Whole.End!.Weighted.Request.Stabilizer, Whole.End.Iterate.Last!.Problem.Penalty),
            Findings = [.. findings.Findings, .. Whole.Findings],
        };
    }

    private static InversionRequest Guessed(InversionRequest set)
    {
        double mean = set.Data.Average(), spread = Math.Sqrt(set.Data.Average(datum => (datum - mean) * (datum - mean)));
        return set.HasErrors ? set : set with { Errors = new(FirstGuess * (spread > 0 ? spread : Math.Abs(mean)), []) };
    }

    /// <summary>A full covariance is taken at its word.</summary>
    private static InversionRequest Scaled(WeightedProblem set, double factor) => set.Request.Covariance is not null ? set.Request
        : set.Request with { DoubtsSigma = true, Errors = Times(set.Request.Errors ?? new(set.Sigma!.Value, []), factor) };

    private static ErrorModel Times(ErrorModel errors, double factor) => errors with
    {
        White = factor * errors.White,
        Terms = Array.ConvertAll(errors.Terms, sized => sized with { Size = factor * sized.Size }),
    };

    /// <summary>For each set, the root of its misfit over its data less the freedom that the fit takes of them.</summary>
    private double[] Factors()
    {
        Step last = Whole.End!.Iterate.Last!;
        (DataKernel kernel, var random) = (last.Kernel(), new Random(1));
        int probes = Math.Clamp(2000 / Stack.Sets.Min(set => set.Observed.Length), 1, MostProbes);
        double[][] missed =
            [.. Enumerable.Range(0, probes).Select(_ => kernel.Missed(random.NextSigns(last.Residual.Length), last.Alpha.Lambda))];
        return [.. Stack.Sets.Zip(Stack.Blocks, (set, block) =>
        {
            double left = set.Forward.Freedom - missed.Average(draw => Vectors.SquaredNorm(draw[block]));
            return left < 1 ? 1 : Math.Max(0.01, Math.Sqrt(Vectors.SquaredNorm(last.Residual[block]) / left));
        })];
    }
}
