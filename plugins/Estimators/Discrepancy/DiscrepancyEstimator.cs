namespace Chi2Plugins.Estimators;

/// <summary>Fits the data to their noise: N(α) = ρ m (Morozov 1966). SimPEG and GRAV3D call this rule chi-squared.</summary>
[Estimator("mdp", "Morozov's discrepancy principle: the misfit equals ρ times the number of data.")]
internal sealed class DiscrepancyEstimator : IEstimator, IConfigurable<DiscrepancyOptions>
{
    public DiscrepancyOptions Options { get; } = new();

    public bool NeedsSigma => true;

    public Estimate Choose(Spectrum spectrum) => spectrum.FindRoot("Misfit χ²", spectrum.Misfit, Options.Rho * spectrum.DataCount);
}

internal sealed class DiscrepancyOptions
{
    [Description("ρ, the target for χ²/m.")]
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double Rho { get; set; } = 1;
}
