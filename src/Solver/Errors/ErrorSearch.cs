namespace Chi2Plugins.Solver;

/// <summary>What the solver is to find of the errors.</summary>
/// <param name="Terms">The terms that they may hold besides white noise.</param>
/// <param name="NoiseFloor">The least white noise to infer, as a share of the anomaly's RMS.</param>
/// <param name="Stations">Where the data lie, if anywhere.</param>
internal sealed record ErrorSearch(ErrorTerm[] Terms, double NoiseFloor, double[][]? Stations = null)
{
    public bool HasRegional => Terms.Any(term => term.IsRegional);

    /// <summary>The request under white noise alone, where its search could not tell the errors from the anomalies.</summary>
    /// <exception cref="InputException">The estimator is then left without the σ that it needs.</exception>
    public static InversionRequest GiveUp(InversionRequest request)
    {
        const string Cause = "Anomalies fill the survey, and could not be told from correlated errors.";
        if (request is { StatesErrors: false, AlphaOptions.Alpha: null, Estimator.NeedsSigma: true })
        {
            throw new InputException($"{Cause} So no σ was found, and the estimator needs one. Give it with --sigma, or use auto.");
        }

        Finding.Raise("errors-not-separated", $"{Cause} So the errors were taken as white."
            + (request.ErrorSearch!.HasRegional ? " No regional field was sought; if there is one, give --regional 1." : ""));
        return request with { ErrorSearch = null };
    }
}
