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
        double peak = Math.Min(model.Max(Math.Abs), context.Contrast), share = Math.Max(0.05, Math.Pow(1.5, -context.Step));
        double epsilon = Options.Epsilon ?? (peak > 0 ? share * peak : 1);
        var penalty = new Penalty(model.Length) { IsProvisional = Options.Epsilon is null && share > 0.05 };
        for (int cell = 0; cell < model.Length; cell++)
        {
            double size = Options.Support == SupportOf.Change ? model[cell] - context.PreviousModel[cell] : model[cell];
            size = Options.Epsilon is null ? Math.Min(Math.Abs(size), peak) : size;
            penalty.Add(cell, context.CellWeights[cell] / Math.Sqrt((size * size) + (epsilon * epsilon)));
        }

        return penalty;
    }
}

internal sealed class MinimumSupportOptions
{
    [Description("A fixed ε, in the model's unit. Unset, ε follows the model's peak and shrinks step by step.")]
    [Range(1e-100, 1e100)]
    public double? Epsilon { get; set; }

    [Description("Whose support sets the weights. model: the model less the reference. change: the last step, which gives the paper's tables.")]
    public SupportOf Support { get; set; }
}

internal enum SupportOf
{
    Model,
    Change,
}
