namespace Chi2Plugins.Misfits;

/// <summary>Costs 2(p − d log p) for a count d with the mean p.</summary>
[Misfit("poisson", "The likelihood of counts, whose variance is their predicted mean. It needs no σ.")]
internal sealed class PoissonMisfit : ILikelihood, IConfigurable<PoissonOptions>
{
    public PoissonOptions Options { get; } = new();

    public double Variance(double observed, double predicted) => observed >= 0
        ? Math.Max(predicted, Options.LeastMean)
        : throw new InputException(FormattableString.Invariant($"A datum is {observed:G3}, and counts cannot be negative. ")
            + "Give them with no background taken out, or use another --misfit.");
}

internal sealed class PoissonOptions
{
    [Description("The predicted count under which the variance falls no further, so that no datum gets an endless weight.")]
    [Range(1e-9, 1e9)]
    public double LeastMean { get; set; } = 0.1;
}
