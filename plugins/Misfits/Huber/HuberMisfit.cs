namespace Chi2Plugins.Misfits;

/// <summary>Costs r² up to a threshold k, and 2k|r| − k² beyond it (Huber 1964).</summary>
[Misfit("huber", "Least squares for small residuals and least distances for large ones, so that bad readings do little harm.")]
internal sealed class HuberMisfit : IMisfit, IConfigurable<HuberOptions>
{
    public HuberOptions Options { get; } = new();

    public double Weight(double residual) => Math.Min(1, Options.Threshold / Math.Abs(residual));
}

internal sealed class HuberOptions
{
    [Description("The residual, in standard deviations, beyond which the cost grows in a straight line. "
        + "1.345 keeps 95% of the precision of least squares.")]
    [Range(0.01, 1e3)]
    public double Threshold { get; set; } = 1.345;
}
