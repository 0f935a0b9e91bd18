namespace Chi2Plugins.Estimators;

/// <summary>Chooses the α whose model lies nearest to the one that <see cref="SignalPosterior"/> expects.</summary>
/// <remarks>
/// UPRE and GCV judge the fit to the data, which hardly changes while the model fills with noise. This rule judges the model.
/// </remarks>
[Estimator("auto", "The dependable default: minimizes the expected error of the model. Infers σ where none is given.")]
internal sealed class AutoEstimator : IEstimator, IConfigurable<AutoOptions>
{
    /// <summary>Weights that were fitted to the data flatter them, so the likeliest α is too small by about this factor.</summary>
    private const double Caution = 1.5;

    /// <summary>The least share of the expected misfit to leave. Errors that vary smoothly would otherwise be taken for bodies.</summary>
    private const double ClosestFit = 0.25;

    public AutoOptions Options { get; } = new();

    public Estimate Choose(Spectrum spectrum)
    {
        // Reweighting has already made L(m − m₀) white, which is what the marginal likelihood assumes.
        if (spectrum is { IsReweighted: true, IsSigmaKnown: true })
        {
            Estimate likeliest = spectrum.Minimize("−2 log likelihood at α / 1.5", alpha => Deviance(spectrum, alpha / Caution));
            return spectrum.Misfit(likeliest.Alpha) >= ClosestFit * spectrum.Trace(likeliest.Alpha)
                ? likeliest
                : (spectrum with { MinAlpha = likeliest.Alpha }).FindRoot(
                    "Misfit over what noise would leave", alpha => spectrum.Misfit(alpha) / spectrum.Trace(alpha), ClosestFit);
        }

        if (spectrum.IsSigmaKnown)
        {
            return NearestTo(new SignalPosterior(spectrum, leastSigma: 1), spectrum);
        }

        (double sigma, SignalPosterior posterior) = NoiseInference.Infer(spectrum, Options.NoiseFloor);
        return NearestTo(posterior, spectrum) with { InferredSigma = sigma };
    }

    private static Estimate NearestTo(SignalPosterior posterior, Spectrum spectrum) =>
        spectrum.Minimize("Expected squared error of L(m − m₀)", posterior.Distance);

    /// <summary>
    /// Where no model comes near the data, their errors count as up to four times those stated, so that bodies are not piled up in vain.
    /// </summary>
    private static double Deviance(Spectrum spectrum, double alpha)
    {
        double functional = spectrum.Functional(alpha), plausible = 1.2 * spectrum.DegreesOfFreedom;
        double variance = Math.Clamp(functional / plausible, 1, 16);
        return (functional / variance) + (plausible * Math.Log(variance)) + spectrum.LogDeterminant(alpha);
    }
}

internal sealed class AutoOptions
{
    [Description("The least noise to infer, as a share of the data's RMS. Smoothed or digitized data look far more exact than they are.")]
    [Range(1e-12, 1.0)]
    public double NoiseFloor { get; set; } = 0.01;
}
