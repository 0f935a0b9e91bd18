namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes Σ |m|, or by reweighting Σ √(m² + ε²). It is convex, so that the result does not depend on the path.</summary>
[Stabilizer("l1", "The L1 norm: sparse models, more gently focused than by minimum support.")]
internal sealed class L1Stabilizer : IStabilizer, IConfigurable<FocusingOptions>
{
    public FocusingOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        (double[] model, double[] weights) = (context.Model, LinearWeights.Of(context));
        var focusing = new Focusing(context, Options, finalShare: 0.04);
        var penalty = new Penalty(model.Length) { IsProvisional = focusing.IsProvisional };
        for (int cell = 0; cell < model.Length; cell++)
        {
            double reweighting = focusing.MagnitudeWeight(model[cell] * model[cell]);
            penalty.Add(cell, Math.Sqrt(context.Mesh.RelativeVolume(cell) * weights[cell] * reweighting));
        }

        return penalty;
    }

    public AbsolutePenalty? Absolute(StabilizerContext context)
    {
        if (Options.Epsilon is not null)
        {
            return null;
        }

        var penalty = new AbsolutePenalty(context.Mesh.Count);
        foreach ((int cell, double weight) in LinearWeights.Of(context).Index())
        {
            penalty.Add([cell], [context.Mesh.RelativeVolume(cell) * weight]);
        }

        return penalty;
    }
}
