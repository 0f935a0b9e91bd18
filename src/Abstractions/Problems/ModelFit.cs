namespace Chi2Plugins;

/// <summary>The model that an inversion found, and how it fits the data.</summary>
public sealed class ModelFit
{
    /// <summary>One value for each cell.</summary>
    public required double[] Model { get; init; }

    /// <summary>Observed less predicted, weighted by the errors; in the data's unit where those are neither given nor inferred.</summary>
    public required double[] WeightedResiduals { get; init; }

    /// <summary>The regional field at each datum, if one was asked for.</summary>
    public double[]? Regional { get; init; }
}
