namespace Chi2Plugins.Engine;

/// <summary>A stabilizer under an interpreter's <see cref="Variation"/>.</summary>
internal sealed class VariedStabilizer(IStabilizer stabilizer, Variation variation) : IStabilizer
{
    public bool Reweights => stabilizer.Reweights;

    public bool TakesBelief => stabilizer.TakesBelief;

    public double? Tolerance => stabilizer.Tolerance;

    public Penalty NextPenalty(StabilizerContext context)
    {
        double contrast = context.IsContrastKnown ? context.Contrast : variation.ContrastFactor * context.Contrast;
        return stabilizer.NextPenalty(context with { Contrast = contrast }).Scaled((cells, _) => FactorOf(cells));
    }

    /// <summary>A term's cost grows by the square of its factor, as under reweighting.</summary>
    public AbsolutePenalty? Absolute(StabilizerContext context) =>
        stabilizer.Absolute(context)?.Scaled((cells, _) => Math.Pow(FactorOf(cells), 2));

    /// <summary>A row takes the mean of the factors at its two ends.</summary>
    private double FactorOf(ReadOnlySpan<int> cells) =>
        variation.PenaltyFactors is double[] factors && cells is [_, ..] ? (factors[cells[0]] + factors[cells[^1]]) / 2 : 1;
}
