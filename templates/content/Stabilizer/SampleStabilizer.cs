using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Penalizes Σ |m|ᵖ, by weighting each cell's m² with the latest |m|ᵖ⁻².</summary>
[Stabilizer("sample-name", "An Lp norm: the lower the power, the more compact the model.")]
internal sealed class SampleStabilizer : IStabilizer, IConfigurable<SampleStabilizerOptions>
{
    public SampleStabilizerOptions Options { get; } = new();

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        // Values below ε count as nothing. As a share of the contrast, it suits a model in any unit.
        double epsilon = context.Contrast > 0 ? 0.05 * context.Contrast : 1;
        var penalty = new Penalty(context.Mesh.Count);
        for (int cell = 0; cell < context.Mesh.Count; cell++)
        {
            double size = double.Hypot(context.Model[cell] / epsilon, 1);
            penalty.Add(cell, context.CellWeights[cell] * Math.Pow(size, (Options.Power - 2) / 2));
        }

        return penalty;
    }
}

internal sealed class SampleStabilizerOptions
{
    [Description("The power p.")]
    [Range(0.0, 2.0)]
    public double Power { get; set; } = 1.2;
}
