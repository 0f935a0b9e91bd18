using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Turns the fit that is kept into a <see cref="Solution"/> for each of its data sets.</summary>
internal static class Conclusion
{
    /// <summary>Judges the fit, which raises its findings, and appraises it if that was asked for.</summary>
    public static Solution[] Draw(PassFit fit)
    {
        (WeightedProblem weighted, Iterate iterate, bool hasSettled) = fit.State;
        using var log = new SolverFindings(fit.Findings);

        // An estimator sees only what a learned mean has left of the data.
        bool isEvident = fit.Problem.Prior.Followed is { IsEvident: true };
        Estimation.Raise([.. iterate.Last!.Alpha.Findings.Where(finding => !(isEvident && finding.Code == "no-signal"))]);
        FitFindings.Raise(weighted.Request, iterate, hasSettled);
        Appraisal? appraisal = fit.Problem.Method.Options.Appraise ? Appraiser.Appraise(iterate, fit.Problem.IsLayered) : null;
        return ForEachSet(fit, Describe(fit, hasSettled, appraisal, log.Findings));
    }

    /// <summary>The last finished step of a pass that was cancelled, with no further work.</summary>
    public static Solution[] Unfinished(PassFit fit) => ForEachSet(fit, Describe(fit, hasSettled: false, appraisal: null, fit.Findings));

    private static Solution Describe(PassFit fit, bool hasSettled, Appraisal? appraisal, IReadOnlyList<Finding> findings)
    {
        Iterate iterate = fit.State.Iterate;
        Step last = iterate.Last!;
        WeightedProblem weighted = fit.Tuned;
        DataErrors errors = weighted.Request.Errors;
        Lazy<Prediction> prediction = new(() => weighted.Predict(iterate.Model));
        return new Solution
        {
            Model = fit.Model,
            Prediction = prediction,
            WeightedResiduals = last.Problem.Operator.Weighting.WithRepeats(last.WhiteResidual),
            History = iterate.History,
            Converged = hasSettled && last.Minimum.Converged,
            InferredSigma = errors.AreStated ? null : iterate.Sigma,
            Errors = errors.Found,
            Weights = Weights.Of(weighted.Request, prediction, fit.Problem.Prior.Stabilizer, last.Problem.Penalty),
            PathStep = (last.Alpha.Subproblem as SolverPath)?.StepAt(last.Alpha.Lambda),
            Findings = findings,
            Curve = last.Alpha.Estimate.Curve,
            Spectrum = last.Alpha.Spectrum,
            FirstSpectrum = iterate.First?.Spectrum is { IsSampled: false } first ? first : null,
            Appraisal = appraisal,
            PosteriorDeviation = new(() => Posterior.Deviation(iterate)),
        };
    }

    private static Solution[] ForEachSet(PassFit fit, Solution whole) =>
        fit.Stack is SetStack stack ? [.. stack.Sets.Zip(stack.Blocks, (set, block) => AsSeenBy(set, block, fit, whole))] : [whole];

    private static Solution AsSeenBy(WeightedProblem set, Range block, PassFit fit, Solution whole)
    {
        Problem request = set.Request;
        DataWeighting weighting = set.Forward.Weighting;
        double[] residuals = whole.WeightedResiduals[block];
        double misfit = request.Method.IsRobust ? PlainMisfit.Of(residuals, 1, request.Data.Neighbours) : Vectors.SquaredNorm(residuals);
        Lazy<Prediction> prediction = new(() => set.Predict(whole.Model));
        return new Solution(whole)
        {
            Prediction = prediction,
            WeightedResiduals = weighting.WithRepeats(weighting.White(residuals)),
            MisfitOfSet = misfit / weighting.Count,
            InferredSigma = request.Errors.AreStated ? null : set.Sigma,
            Errors = request.Errors.Found,
            Weights = Weights.Of(request, prediction, fit.Problem.Prior.Stabilizer, fit.State.Iterate.Last!.Problem.Penalty),
            Findings = [.. FitFindings.OnFoundNoise(request.Errors), .. whole.Findings],
        };
    }
}
