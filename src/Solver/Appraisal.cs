namespace Chi2Plugins.Solver;

/// <summary>
/// How far each cell of a model can be trusted. It is linearized: weights and α stay as they are, and bounds are ignored.
/// </summary>
public sealed class Appraisal
{
    /// <summary>The value of <see cref="Doi"/> beyond which the data resolve little.</summary>
    internal const double DoiLevel = 0.9;

    internal Appraisal(double[] resolution, double[] deviation, double[]? doi, bool isEstimate) =>
        (Resolution, StandardDeviation, Doi, IsEstimate) = (resolution, deviation, doi, isEstimate);

    /// <summary>The diagonal of the resolution matrix: the share of a change in a cell's true value that would show in that cell.</summary>
    public double[] Resolution { get; }

    /// <summary>How much each cell would vary between draws of noise. It leaves out the bias that regularization brings.</summary>
    public double[] StandardDeviation { get; }

    /// <summary>
    /// Going down the mesh's last axis, the share of a column's resolution, before any reweighting, that lies above each cell's centre.
    /// The data resolve little beyond where it reaches 0.9. Null unless the mesh lies in layers under the data.
    /// </summary>
    public double[]? Doi { get; }

    /// <summary>Whether the values are estimates from random probes, as on the large-scale path. Single cells are then noisy.</summary>
    public bool IsEstimate { get; }
}
