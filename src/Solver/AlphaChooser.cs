namespace Chi2Plugins.Solver;

/// <summary>Puts a spectrum to the estimator, with the range and the guard that hold for every rule.</summary>
internal sealed class AlphaChooser(IEstimator? estimator, AlphaOptions options)
{
    /// <summary>Widens the range of α by the margin, though never down into singular values that are rounding error.</summary>
    public Spectrum WithRange(Spectrum spectrum)
    {
        double margin = Math.Pow(10, options.Margin);
        return spectrum with { MinAlpha = spectrum.Gamma[^1] / (spectrum.IsTruncated ? 1 : margin), MaxAlpha = spectrum.Gamma[0] * margin };
    }

    public Estimate Choose(Spectrum spectrum)
    {
        if (options.Alpha is double alpha)
        {
            return new Estimate(alpha, EstimateStatus.Fixed, new EstimatorCurve("Misfit χ²", spectrum.Misfit));
        }

        return Ask(spectrum);
    }

    private Estimate Ask(Spectrum spectrum)
    {
        Estimate estimate = estimator?.Choose(spectrum) ?? throw new InvalidOperationException("The estimator gave no estimate.");
        return double.IsFinite(estimate.Alpha) && estimate.Alpha > 0
            ? estimate
            : throw new ArithmeticException(FormattableString.Invariant($"The estimator chose α = {estimate.Alpha}; α must be finite and positive."));
    }
}
