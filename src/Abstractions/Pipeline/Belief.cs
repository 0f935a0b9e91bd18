namespace Chi2Plugins;

/// <summary>What a stage has learned of each cell from the data, before any pass of the solver.</summary>
/// <param name="Mean">Its expected value, with the reference model and within the bounds.</param>
/// <param name="Deviation">Its standard deviation, which is positive.</param>
public record Belief(double[] Mean, double[] Deviation)
{
    /// <summary>Whether the data showed anything. If so, they hold signal even if the mean leaves only noise.</summary>
    public bool IsEvident { get; init; } = true;

    /// <summary>The RMS error to expect of each cell of some model.</summary>
    public double[] ErrorsOf(double[] model) => [.. model.Select((value, cell) => double.Hypot(value - Mean[cell], Deviation[cell]))];
}
