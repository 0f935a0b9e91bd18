using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Costs c² ln(1 + r²/c²), so that a datum pulls less the further off it lies.</summary>
[Misfit("sample-name", "Cauchy's misfit, which all but ignores very bad readings.")]
internal sealed class SampleMisfit : IMisfit, IConfigurable<SampleMisfitOptions>
{
    public SampleMisfitOptions Options { get; } = new();

    public double Weight(double residual) => 1 / (1 + Math.Pow(residual / Options.Scale, 2));
}

internal sealed class SampleMisfitOptions
{
    [Description("The residual c, in standard deviations, at which a datum has half its weight.")]
    [Range(0.1, 100.0)]
    public double Scale { get; set; } = 2.4;
}
