namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes the volume in which the model is not zero: L = diag(m² + ε²)^(−1/2) (Last and Kubik 1983).</summary>
[Stabilizer("ms", "Minimum support: compact bodies with sharp edges.")]
internal sealed class MinimumSupportStabilizer : IStabilizer, IConfigurable<MinimumSupportOptions>
{
    public MinimumSupportOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        double[] model = context.Model;
        var focusing = new Focusing(context, Options, finalShare: 0.04);
        var penalty = new Penalty(model.Length) { IsProvisional = focusing.IsProvisional };

        // Beyond the expected contrast the weight falls no further, or bodies would shrink to spikes.
        double ceiling = Options.Epsilon is null ? focusing.Scale : double.PositiveInfinity;
        for (int cell = 0; cell < model.Length; cell++)
        {
            double size = Math.Min(
                Math.Abs(model[cell] - (Options.Support == SupportOf.Change ? context.PreviousModel[cell] : 0)), ceiling);
            penalty.Add(cell, context.CellWeights[cell] * Math.Sqrt(focusing.SupportWeight(size * size)));
        }

        return penalty;
    }
}

internal sealed class MinimumSupportOptions : FocusingOptions
{
    [Description("Whose support sets the weights. model: the model less the reference. change: the last step, "
        + "which gives the paper's tables.")]
    public SupportOf Support { get; set; }
}

internal enum SupportOf
{
    Model,
    Change,
}
