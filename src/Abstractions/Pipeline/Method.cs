namespace Chi2Plugins;

/// <summary>The plugins and the options of a pass, apart from its stabilizer.</summary>
public sealed record Method
{
    /// <summary>Null for Tikhonov regularization.</summary>
    public ISolver? Solver { get; init; }

    /// <summary>It may be null unless it <see cref="ChoosesAlpha"/>.</summary>
    public IEstimator? Estimator { get; init; }

    /// <summary>Null for least squares.</summary>
    public IMisfit? Misfit { get; init; }

    /// <summary>How the steps are taken.</summary>
    public SolverOptions Options { get; init; } = new();

    /// <summary>What holds for every estimator.</summary>
    public AlphaOptions AlphaOptions { get; init; } = new();

    /// <summary>Whether the estimator chooses α.</summary>
    public bool ChoosesAlpha => AlphaOptions.Alpha is null && Options.Step is null;

    /// <summary>Whether the misfit gives bad readings little weight.</summary>
    public bool IsRobust => Misfit is { Reweights: true } and not ILikelihood;
}
