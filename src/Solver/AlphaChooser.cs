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

    /// <param name="spectrum">The step's spectrum.</param>
    /// <param name="modelAt">The model, less the reference, at an α.</param>
    public Estimate Choose(Spectrum spectrum, Func<double, double[]> modelAt)
    {
        if (options.Alpha is double alpha)
        {
            return new Estimate(alpha, EstimateStatus.Fixed, new EstimatorCurve("Misfit χ²", spectrum.Misfit));
        }

        Estimate estimate = Ask(spectrum);
        if (!options.Guard || estimate.InferredSigma is not null || Guard.Floor(spectrum, modelAt, estimate.Alpha) is not double floor)
        {
            return estimate;
        }

        // The rule may have a second, sounder optimum above the floor.
        double allowed = Ask(spectrum with { MinAlpha = floor, MaxAlpha = Math.Max(floor, spectrum.MaxAlpha) }).Alpha;
        return estimate with { Alpha = Math.Max(allowed, floor), Status = EstimateStatus.Guarded };
    }

    private Estimate Ask(Spectrum spectrum)
    {
        Estimate estimate = estimator?.Choose(spectrum) ?? throw new InvalidOperationException("The estimator gave no estimate.");
        return estimate is { Alpha: > 0 and < double.PositiveInfinity, InferredSigma: null or (> 0 and < double.PositiveInfinity) }
            ? estimate with { InferredSigma = spectrum.IsSigmaKnown ? null : estimate.InferredSigma }
            : throw new ArithmeticException(FormattableString.Invariant(
                $"The estimator gave α = {estimate.Alpha}. Both α and any inferred σ must be finite and positive."));
    }
}
