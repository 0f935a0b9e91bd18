namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes the volume in which the model changes: Σ |∇m|² / (|∇m|² + ε²) (Portniaguine and Zhdanov 1999).</summary>
[Stabilizer("mgs", "Minimum gradient support: as few boundaries as possible, whatever their height.")]
internal sealed class GradientSupportStabilizer : IStabilizer, IConfigurable<GradientOptions>
{
    public GradientOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        var focusing = new Focusing(context, Options, finalShare: 0.08);
        double[] weights = [.. context.CellWeights.Select((weight, cell) => weight * weight / context.Mesh.RelativeVolume(cell))];
        var penalty = new Penalty(weights.Length) { IsProvisional = focusing.IsProvisional };
        GradientPenalty.AddTo(penalty, context, Options, weights, focusing.SupportWeight);
        return penalty;
    }
}
