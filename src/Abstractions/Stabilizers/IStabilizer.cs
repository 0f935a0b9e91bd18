namespace Chi2Plugins;

/// <summary>Says what makes a model plausible, as a quadratic penalty ‖L(m − m₀)‖² for each step of the solver.</summary>
public interface IStabilizer
{
    /// <summary>Whether the penalty depends on the iterates. If it does not, one step is the whole inversion.</summary>
    bool Reweights { get; }

    /// <summary>τ of the stopping rule unless the user gives one, if 0.01 does not suit it. A sum has the greatest of its terms'.</summary>
    double? Tolerance => null;

    /// <summary>
    /// Whether it asks for a <see cref="Belief"/>. Where a stage gives one, its mean takes the place of the reference model, and the
    /// reciprocals of its deviations that of the depth weighting.
    /// </summary>
    bool TakesBelief => false;

    /// <summary>Builds L for the coming step.</summary>
    Penalty NextPenalty(StabilizerContext context);

    /// <summary>
    /// The sum of sizes that the reweighting stands for, if there is one. Where the data are no survey, the solver then minimizes that
    /// itself, and does not reweight. It must not depend on the model.
    /// </summary>
    AbsolutePenalty? Absolute(StabilizerContext context) => null;
}

/// <summary>What a stabilizer may know. Its arrays belong to the solver and must not be changed.</summary>
public sealed record StabilizerContext
{
    /// <summary>The model's geometry.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>The factor on each cell's row of L: the problem's depth weighting times the root of the cell's relative volume.</summary>
    public required double[] CellWeights { get; init; }

    /// <summary>The latest iterate less the reference model. It is all zero before the first step from a zero start.</summary>
    public required double[] Model { get; init; }

    /// <summary>The iterate before <see cref="Model"/>, less the reference model; all zero where there was none.</summary>
    public required double[] PreviousModel { get; init; }

    /// <summary>
    /// How far from the reference model bodies are expected to reach: to their bound, or where that is absent or loose, to
    /// about the first model's peak. It is 0 until there is a model.
    /// </summary>
    public double Contrast { get; init; }

    /// <summary>Whether <see cref="Contrast"/> rests on a bound, and not on the first model alone.</summary>
    public bool IsContrastKnown { get; init; }

    /// <summary>The number of steps taken so far.</summary>
    public int Step { get; init; }
}
