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

    /// <summary>The least share of the expected misfit to leave, where the residuals look independent.</summary>
    private const double ClosestFit = 0.25;

    /// <summary>The χ²/m that chance may leave.</summary>
    private const double PlausibleMisfit = 1.2;

    public AutoOptions Options { get; } = new();

    public bool IsCautious => true;

    public double? NoiseFloor => Options.NoiseFloor;

    public Estimate Choose(Spectrum spectrum)
    {
        if (spectrum.IsSampled)
        {
            return SparseRisk.Choose(spectrum);
        }

        // Reweighting has already made L(m − m₀) white, which is what the marginal likelihood assumes.
        if (spectrum is { IsReweighted: true, IsSigmaKnown: true })
        {
            return spectrum.HasCorrelatedTerm ? Likeliest(spectrum) : AtLeastToTheErrors(spectrum, Likeliest(spectrum));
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
    /// Where no step has come near the data, their errors are inferred along with α, so that bodies are not piled up in vain. Data that
    /// have once been fitted keep their stated errors, or a looser fit would excuse a looser one still.
    /// </summary>
    private static Estimate Likeliest(Spectrum spectrum)
    {
        double plausible = PlausibleMisfit * spectrum.DegreesOfFreedom;
        double mostVariance = Math.Pow(Math.Max(1, spectrum.LeastMisfitSoFar / PlausibleMisfit), 2);
        double Deviance(double alpha)
        {
            double functional = spectrum.Functional(alpha), variance = Math.Clamp(functional / plausible, 1, mostVariance);
            return (functional / variance) + (plausible * Math.Log(variance)) + spectrum.LogDeterminant(alpha);
        }

        return spectrum.Minimize("−2 log likelihood at α / 1.5", alpha => Deviance(alpha / Caution));
    }

    /// <summary>
    /// The likelihood counts every datum as news. Errors that vary smoothly are not, and it would take them for bodies. So the more
    /// alike neighbouring residuals are, the more of the misfit that the stated errors leave must remain.
    /// </summary>
    private static Estimate AtLeastToTheErrors(Spectrum spectrum, Estimate likeliest)
    {
        double Share(double alpha) => spectrum.Misfit(alpha) / spectrum.Trace(alpha);
        double least = Math.Max(ClosestFit, spectrum.ResidualCorrelation(likeliest.Alpha));
        return Share(likeliest.Alpha) >= least
            ? likeliest
            : (spectrum with { MinAlpha = likeliest.Alpha }).FindRoot("Misfit over what noise would leave", Share, least);
    }
}

internal sealed class AutoOptions
{
    [Description("The least noise to infer, as a share of the data's RMS. Smoothed or digitized data look far more exact than they are.")]
    [Range(1e-12, 1.0)]
    public double NoiseFloor { get; set; } = 0.01;
}
