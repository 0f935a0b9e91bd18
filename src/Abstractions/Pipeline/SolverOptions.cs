using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins;

/// <summary>The keys of the <c>Solver</c> section that shape the iteration.</summary>
public sealed record SolverOptions
{
    /// <summary>The most steps of a pass, with those of the passes that it resumes.</summary>
    [Description("The most steps that an inversion may take.")]
    [Range(1, 10_000)]
    public int MaxIterations { get; set; } = 40;

    /// <summary>τ of the stopping rule; null for the stabilizer's own, or else 0.01.</summary>
    [Description("τ of the stopping rule. Unset, the stabilizer's own, or else 0.01.")]
    [Range(0, 1.0, MinimumIsExclusive = true)]
    public double? Tolerance { get; set; }

    /// <summary>The number of the solution to take from a solver with a path of its own, in place of a rule's choice.</summary>
    [Description("With a solver that has solutions of its own, the one to take in place of a rule's choice: a rank, or a count of steps.")]
    [Range(1, 20_000)]
    public int? Step { get; set; }

    /// <summary>The stopping rule.</summary>
    [Description("relative: stop when the model changes by less than τ of itself. published: the paper's two tests together.")]
    public StoppingRule Stopping { get; set; }

    /// <summary>Where reweighting starts.</summary>
    [Description("Where reweighting starts. zero: the reference model. regularized: the paper's smooth solution with a fixed α.")]
    public StartingModel Start { get; set; }

    /// <summary>What the penalty measures.</summary>
    [Description("What the penalty measures. model: the distance from the reference model. update: each step's change, as in the paper.")]
    public PenaltyTarget Penalize { get; set; }

    /// <summary>How the bounds are met.</summary>
    [Description("constrain: solve within the bounds. clip: solve without them and then clip, as in the paper.")]
    public BoundHandling Bounding { get; set; }

    /// <summary>Whether the steps are factored.</summary>
    [Description("exact: factor each step. large: use products alone. auto: factor where that takes no more than seconds.")]
    public PathChoice Path { get; set; }

    /// <summary>Whether the result is to have each cell's resolution and standard deviation.</summary>
    [Description("Also give each cell's linearized resolution and standard deviation, and how far down the data resolve.")]
    public bool Appraise { get; set; }
}

/// <summary>The keys of the <c>Estimator</c> section that belong to the solver and hold for every rule.</summary>
public sealed class AlphaOptions
{
    /// <summary>A fixed α, in place of a rule.</summary>
    [Description("A fixed α, in place of a rule.")]
    [Range(1e-150, 1e150)]
    public double? Alpha { get; set; }

    /// <summary>Whether α is kept above the level at which the model would fit noise.</summary>
    [Description("Keep α above the level at which the model would fit noise.")]
    public bool Guard { get; set; } = true;

    /// <summary>How many decades beyond the generalized singular values a rule may search.</summary>
    [Description("How many decades beyond the generalized singular values a rule may search. "
        + "Unset, two, and more below them where the data are precise.")]
    [Range(0, 10.0)]
    public double? Margin { get; set; }
}

/// <summary>When the steps stop.</summary>
public enum StoppingRule
{
    /// <summary>When the model changes by less than τ of itself.</summary>
    Relative,

    /// <summary>When both of the paper's tests hold.</summary>
    Published,
}

/// <summary>Where reweighting starts.</summary>
public enum StartingModel
{
    /// <summary>At the reference model.</summary>
    Zero,

    /// <summary>At the paper's smooth solution.</summary>
    Regularized,
}

/// <summary>What the penalty measures.</summary>
public enum PenaltyTarget
{
    /// <summary>The distance from the reference model.</summary>
    Model,

    /// <summary>Each step's change.</summary>
    Update,
}

/// <summary>How the bounds are met.</summary>
public enum BoundHandling
{
    /// <summary>Each step is solved within them.</summary>
    Constrain,

    /// <summary>Each step is solved without them, and then clipped.</summary>
    Clip,
}

/// <summary>Whether the steps are factored.</summary>
public enum PathChoice
{
    /// <summary>Where that takes no more than seconds.</summary>
    Auto,

    /// <summary>Always.</summary>
    Exact,

    /// <summary>Never: they use products alone.</summary>
    Large,
}
