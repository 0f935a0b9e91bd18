namespace Chi2Plugins.Estimators;

internal sealed class ChiSquaredOptions
{
    [Description("θ. The functional must fall within the central 1 − θ of its distribution, so θ = 1 asks for the exact root.")]
    [Range(0, 1.0, MinimumIsExclusive = true)]
    public double Theta { get; set; } = 0.95;

    [Description("Count only singular values above this share of the largest, and adjust the degrees of freedom; 0 counts all. "
        + "Unset, only those at rounding level are left out.")]
    [Range(0, 1.0)]
    public double? Filter { get; set; }
}
