namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes the volume in which the model changes: Σ |∇m|² / (|∇m|² + ε²) (Portniaguine and Zhdanov 1999).</summary>
[Stabilizer("mgs", "Minimum gradient support: as few boundaries as possible, whatever their height.")]
internal sealed class GradientSupportStabilizer : IStabilizer, IConfigurable<GradientOptions>
{
    public GradientOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        var focus = Focus.For(context, Options, finalShare: 0.08);
        double[] weights = [.. context.CellWeights.Select((weight, cell) => weight * weight / context.Mesh.RelativeVolume(cell))];
        return Gradient.Penalize(
            context, Options, weights, focus.Support, new Penalty(weights.Length) { IsProvisional = focus.IsProvisional });
    }
}
