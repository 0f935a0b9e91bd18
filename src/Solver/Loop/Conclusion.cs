namespace Chi2Plugins.Solver;

/// <summary>Turns the last iterate into a <see cref="Solution"/>.</summary>
internal static class Conclusion
{
    public static Solution Draw(Ending ending, SolverFindings log)
    {
        (WeightedProblem weighted, Iterate iterate, bool hasSettled) = ending;
        (Step last, double[] model) = (iterate.Last!, iterate.Model);
        Estimation.Raise(last.Alpha.Findings);
        FitFindings.Raise(iterate, hasSettled, isSigmaGiven: weighted.Sigma is not null);
        Appraisal? appraisal = weighted.Request.Options.Appraise ? Appraiser.Appraise(iterate, weighted.Request.IsLayered) : null;
        return new Solution
        {
            Model = model,
            Prediction = new(() => weighted.Predict(model)),
            WeightedResiduals = last.Problem.Operator.Weighting.WithRepeats(weighted.Unweighted(last.Residual)),
            History = iterate.History,
            Converged = hasSettled && last.ReachedMinimum,
            InferredSigma = weighted.Sigma is null ? iterate.Sigma : null,
            Findings = log.Findings,
            Curve = last.Alpha.Estimate.Curve,
            Spectrum = last.Alpha.Spectrum,
            FirstSpectrum = iterate.First?.Spectrum,
            Appraisal = appraisal,
            PosteriorDeviation = weighted.Request.WantsPosterior ? Posterior.Deviation(iterate) : null,
            Bounds = weighted.Box,
        };
    }
}
