namespace Chi2Plugins;

/// <summary>One data set.</summary>
/// <param name="Values">The data, with their noise.</param>
public sealed record Observations(double[] Values)
{
    /// <summary>See <see cref="ProblemDefinition.Stations"/>.</summary>
    public double[][]? Stations { get; init; }

    /// <summary>A part that the model is not asked to explain; null for none.</summary>
    public Trend? Trend { get; init; }

    /// <summary>For each datum, the one that was measured nearest to it; null unless the data sample a smooth field.</summary>
    public int[]? Neighbours { get; init; }

    /// <summary>See <see cref="IInterpreter.Screen"/>.</summary>
    public double[]? Suspicions { get; init; }
}

/// <summary>A level and some shapes in the data, which the model is not asked to explain.</summary>
/// <param name="Constant">A level that is known, and simply subtracted.</param>
/// <param name="Shapes">The shapes of which an unknown trend is a sum, each with a value for every datum.</param>
/// <param name="IsJoint">Whether that trend is fitted together with the model, or else to the data beforehand.</param>
public sealed record Trend(double Constant, double[][] Shapes, bool IsJoint)
{
    /// <summary>A field that a stage has found, which is subtracted with the constant; null for none.</summary>
    public double[]? Known { get; init; }
}
