namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes Σ |∇m| (Rudin, Osher and Fatemi 1992), or by reweighting Σ √(|∇m|² + ε²) (Vogel and Oman 1996).</summary>
[Stabilizer("tv", "Total variation: even regions with sharp steps between them.")]
internal sealed class TotalVariationStabilizer : IStabilizer, IConfigurable<GradientOptions>
{
    public GradientOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        var focusing = new Focusing(context, Options, finalShare: 0.16);
        var penalty = new Penalty(context.Mesh.Count) { IsProvisional = focusing.IsProvisional };
        GradientPenalty.AddTo(penalty, context, Options, LinearWeights.Of(context), focusing.MagnitudeWeight);
        return penalty;
    }

    public AbsolutePenalty? Absolute(StabilizerContext context) =>
        Options.Epsilon is null ? GradientPenalty.Absolute(context.Mesh, Options, LinearWeights.Of(context)) : null;
}
