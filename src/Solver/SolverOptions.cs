using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins.Solver;

/// <summary>The keys of the <c>Solver</c> section that shape the iteration.</summary>
internal sealed record SolverOptions
{
    [Description("The most steps that an inversion may take.")]
    [Range(1, 10_000)]
    public int MaxIterations { get; set; } = 40;

    [Description("τ of the stopping rule. Unset, 0.02 with the default stabilizer for surveys, and otherwise 0.01.")]
    [Range(0, 1.0, MinimumIsExclusive = true)]
    public double? Tolerance { get; set; }

    [Description("relative: stop when the model changes by less than τ of itself. published: the paper's two tests together.")]
    public StoppingRule Stopping { get; set; }

    [Description("Where reweighting starts. zero: the reference model. regularized: the paper's smooth solution with a fixed α.")]
    public StartingModel Start { get; set; }

    [Description("What the penalty measures. model: the distance from the reference model. update: each step's change, as in the paper.")]
    public PenaltyTarget Penalize { get; set; }

    [Description("constrain: solve within the bounds. clip: solve without them and then clip, as in the paper.")]
    public BoundHandling Bounding { get; set; }

    [Description("exact: factor each step. large: use products alone. auto: factor where that takes no more than seconds.")]
    public PathChoice Path { get; set; }

    [Description("Also give each cell's linearized resolution and standard deviation, and how far down the data resolve.")]
    public bool Appraise { get; set; }
}

/// <summary>The keys of the <c>Estimator</c> section that belong to the solver and hold for every rule.</summary>
internal sealed class AlphaOptions
{
    [Description("A fixed α, in place of a rule.")]
    [Range(1e-150, 1e150)]
    public double? Alpha { get; set; }

    [Description("Keep α above the level at which the model would fit noise.")]
    public bool Guard { get; set; } = true;

    [Description("How many decades beyond the generalized singular values a rule may search. "
        + "Unset, two, and more below them where the data are precise.")]
    [Range(0, 10.0)]
    public double? Margin { get; set; }
}

internal enum StoppingRule
{
    Relative,
    Published,
}

internal enum StartingModel
{
    Zero,
    Regularized,
}

internal enum PenaltyTarget
{
    Model,
    Update,
}

internal enum BoundHandling
{
    Constrain,
    Clip,
}

internal enum PathChoice
{
    Auto,
    Exact,
    Large,
}
