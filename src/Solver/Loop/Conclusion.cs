namespace Chi2Plugins.Solver;

/// <summary>Turns the last iterate into a <see cref="Solution"/>.</summary>
internal static class Conclusion
{
    public static Solution Draw(State state, SolverFindings log)
    {
        (WeightedProblem weighted, Iterate iterate, bool hasSettled) = state;
        Estimation.Raise(iterate.Last!.Alpha.Findings);
        FitFindings.Raise(weighted.Request, iterate, hasSettled);
        Swamping.Check(state);
        ContrastFindings.Raise(weighted.Request, iterate);
        Appraisal? appraisal = weighted.Request.Options.Appraise ? Appraiser.Appraise(iterate, weighted.Request.IsLayered) : null;
        return Describe(state, log, appraisal);
    }

    /// <summary>The last finished step of a run that was cancelled, with no further work.</summary>
    public static Solution Unfinished(State state, SolverFindings log)
    {
        Finding.Raise(
            "unfinished", $"The run was interrupted, and this is the model of step {state.Iterate.History.Count}. It is not the result.");
        return Describe(state with { HasSettled = false }, log, appraisal: null);
    }

    private static Solution Describe(State state, SolverFindings log, Appraisal? appraisal)
    {
        (WeightedProblem weighted, Iterate iterate, bool hasSettled) = state;
        (Step last, double[] model) = (iterate.Last!, iterate.Model);
        weighted = weighted.TunedTo(iterate, staysFree: false);
        return new Solution
        {
            Model = model,
            Prediction = new(() => weighted.Predict(model)),
            WeightedResiduals = last.Problem.Operator.Weighting.WithRepeats(last.WhiteResidual),
            History = iterate.History,
            Converged = hasSettled && last.Minimum.Converged,
            InferredSigma = weighted.Request.StatesErrors ? null : iterate.Sigma,
            Errors = weighted.Request.Errors,
            Weights = Weights.Of(weighted.Request.Errors, weighted.Request.Stabilizer, last.Problem.Penalty),
            Stabilizer = (weighted.Request.Stabilizer as StabilizerSum)?.FixedAt(last.Problem.Penalty),
            Findings = log.Findings,
            Curve = last.Alpha.Estimate.Curve,
            Spectrum = last.Alpha.Spectrum,
            FirstSpectrum = weighted.Request.IsAbsolute ? null : iterate.First?.Spectrum,
            Appraisal = appraisal,
            PosteriorDeviation = new(() => Posterior.Deviation(iterate)),
            End = state with { Weighted = weighted },
        };
    }
}
