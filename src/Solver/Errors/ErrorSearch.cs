namespace Chi2Plugins.Solver;

/// <summary>What the solver is to find of the errors.</summary>
/// <param name="Terms">The terms that they may hold besides white noise.</param>
/// <param name="NoiseFloor">The least white noise to infer, as a share of the anomaly's RMS.</param>
/// <param name="Stations">Where the data lie, if anywhere.</param>
internal sealed record ErrorSearch(ErrorTerm[] Terms, double NoiseFloor, double[][]? Stations = null)
{
    public bool HasRegional => Terms.Any(term => term.IsRegional);
}
