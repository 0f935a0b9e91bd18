namespace Chi2Plugins;

/// <summary>What the user said of the model before the solve. Each array has a value for every cell.</summary>
public sealed class ModelPrior
{
    /// <summary>Each cell's least value; −∞ for none.</summary>
    public required double[] Lower { get; init; }

    /// <summary>Each cell's greatest value; +∞ for none.</summary>
    public required double[] Upper { get; init; }

    /// <summary>The reference model m₀.</summary>
    public required double[] Reference { get; init; }

    /// <summary>The expected model, if one was given.</summary>
    public double[]? Expected { get; init; }

    /// <summary>A known level in the data, which the model is not asked to explain.</summary>
    public double RegionalLevel { get; init; }

    /// <summary>Whether a polynomial regional field is fitted too.</summary>
    public bool FitsRegional { get; init; }

    /// <summary>Whether a regional field will be found among the errors, if the data need one.</summary>
    public bool SeeksRegional { get; init; }

    /// <summary>Whether the misfit gives bad readings little weight.</summary>
    public bool IsMisfitRobust { get; init; }

    /// <summary>Whether the errors are to be found, which leaves out what <see cref="IInterpreter.Screen"/> suspects.</summary>
    public bool SeeksErrors { get; init; }
}
