namespace Chi2Plugins;

/// <summary>The model that an inversion found, and how it fits the data.</summary>
public sealed class ModelFit
{
    /// <summary>One value for each cell.</summary>
    public required double[] Model { get; init; }

    /// <summary>What a stage learned of each cell from the data, if one did.</summary>
    public Belief? Belief { get; init; }

    /// <summary>Observed less predicted, weighted by the errors; in the data's unit where those are neither given nor inferred.</summary>
    public required double[] WeightedResiduals { get; init; }

    /// <summary>The regional field at each datum, if one was asked for or found.</summary>
    public double[]? Regional { get; init; }

    /// <summary>The data that the model predicts, with any regional field added.</summary>
    public double[] Predicted { get; init; } = [];

    /// <summary>Whether the data's errors were given or inferred.</summary>
    public bool HasErrors { get; init; }

    /// <summary>χ²/m; without errors, the mean squared residual.</summary>
    public double MisfitPerDatum { get; init; }

    /// <summary>Whether anything in the data stands out from their noise. If not, the model means nothing.</summary>
    public bool HasSignal { get; init; } = true;

    /// <summary>The last step's α.</summary>
    public double Alpha { get; init; }

    /// <summary>Whether the steps settled, and the last one reached its minimum.</summary>
    public bool Converged { get; init; }
}
