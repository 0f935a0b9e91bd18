using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Minimizes the misfit plus a cost for each degree of freedom that the model uses.</summary>
[Estimator("sample-name", "An information criterion with an adjustable cost.")]
internal sealed class SampleEstimator : IEstimator, IConfigurable<SampleEstimatorOptions>
{
    public SampleEstimatorOptions Options { get; } = new();

    public bool NeedsSigma => true;

    public Estimate Choose(Spectrum spectrum) => spectrum.Minimize("Criterion", alpha =>
    {
        double used = spectrum.DataCount - spectrum.Trace(alpha);
        return spectrum.Misfit(alpha) + (Options.Cost * used);
    });
}

internal sealed class SampleEstimatorOptions
{
    [Description("The cost of a degree of freedom. 2 is UPRE, and more gives smoother models.")]
    [Range(0.1, 100)]
    public double Cost { get; set; } = 3;
}
