namespace Chi2Plugins;

/// <summary>What is known of the model before the data. Each array has a value for every cell.</summary>
/// <param name="Stabilizer">Gives the penalty.</param>
public sealed record Prior(IStabilizer Stabilizer)
{
    /// <summary>Whether the stabilizer's <see cref="IStabilizer.Absolute"/> penalty takes the place of its reweighting.</summary>
    public bool IsAbsolute { get; init; }

    /// <summary>See <see cref="ProblemDefinition.CellWeights"/>.</summary>
    public double[]? CellWeights { get; init; }

    /// <summary>The reference model m₀; null for zero.</summary>
    public double[]? Reference { get; init; }

    /// <summary>What a stage has learned from the data. See <see cref="IStabilizer.TakesBelief"/>.</summary>
    public Belief? Belief { get; init; }

    /// <summary>The expected model, where it is not the reference: the χ² distribution is then non-central.</summary>
    public double[]? Expected { get; init; }

    /// <summary>Each cell's least value; null or −∞ for none. Equal bounds fix a cell.</summary>
    public double[]? Lower { get; init; }

    /// <summary>Each cell's greatest value; null or +∞ for none.</summary>
    public double[]? Upper { get; init; }

    /// <summary>See <see cref="ProblemDefinition.Contrast"/>.</summary>
    public double? Contrast { get; init; }

    /// <summary>Whether the model is to keep to one side of its reference if the data allow; null to leave that to the stages.</summary>
    public bool? PrefersOneSign { get; init; }

    /// <summary>Whether the penalty follows the model from step to step.</summary>
    public bool Reweights => Stabilizer.Reweights && !IsAbsolute;

    /// <summary>The belief, if the penalty is to rest on it.</summary>
    internal Belief? Followed => Stabilizer.TakesBelief ? Belief : null;

    /// <summary>The model towards which the penalty pulls; null for zero.</summary>
    internal double[]? Centre => Followed?.Mean ?? Reference;
}
