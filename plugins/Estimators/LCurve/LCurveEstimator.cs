namespace Chi2Plugins.Estimators;

/// <summary>Finds the corner, the point of greatest curvature, of log ‖L(m − m₀)‖ against log ‖W(Gm − d)‖ (Hansen 1992).</summary>
[Estimator("lcurve", "The corner of the L-curve. Needs no σ.")]
internal sealed class LCurveEstimator : IEstimator
{
    private const double LogStep = 1e-3;

    public Estimate Choose(Spectrum spectrum)
    {
        // Beyond the singular values the curve shrinks to a point or runs straight, and its curvature means nothing.
        Spectrum inner = spectrum with { MinAlpha = Math.Min(spectrum.MaxAlpha, Math.Max(spectrum.MinAlpha, spectrum.Gamma[^1])) };
        inner = inner with { MaxAlpha = Math.Clamp(spectrum.Gamma[0], inner.MinAlpha, spectrum.MaxAlpha) };
        Estimate corner = inner.Minimize("", alpha => -Curvature(spectrum, alpha));
        return corner with
        {
            Status = Curvature(spectrum, corner.Alpha) > 0 ? corner.Status : EstimateStatus.NoRoot,
            Curve = new EstimatorCurve("Curvature of the L-curve", alpha => Curvature(spectrum, alpha)),
        };
    }

    /// <summary>Since dN = −α² dη for the misfit N and the penalty η, one derivative is enough.</summary>
    private static double Curvature(Spectrum spectrum, double alpha)
    {
        double misfit = spectrum.Misfit(alpha), steepness = misfit / (alpha * alpha * spectrum.Penalty(alpha));
        double growth = (spectrum.Misfit(alpha * (1 + LogStep)) - spectrum.Misfit(alpha / (1 + LogStep))) / (2 * LogStep * misfit);
        double stretch = 1 + (steepness * steepness);
        return 2 * steepness * ((2 / growth) - 1 - steepness) / (stretch * Math.Sqrt(stretch));
    }
}
