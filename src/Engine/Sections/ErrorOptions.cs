using System.ComponentModel;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Errors</c> section: what the solver is to find of the data's errors.</summary>
internal sealed class ErrorOptions
{
    /// <summary>The least white noise to infer for an estimator that names none.</summary>
    private const double UsualFloor = 0.01;

    [Description("Whether to find the sizes of the terms that the problem offers for its errors, such as a survey's regional field. "
        + "Unset, true under the estimator auto.")]
    public bool? Infer { get; set; }

    [Description("The terms to leave out. A survey has level, regional, correlated and lines.")]
    public string[]? Skip { get; set; }

    /// <summary>Releases up to 1.1.0 had no such terms. What one of them saved lists every key, but none of these.</summary>
    public static Settings Migrate(Settings stored) =>
        stored["Solver:Penalize"] is Setting saved && stored["Regional:Method"] is not null && stored["Noise:HideSigma"] is not null
        && !stored.Under("Errors").Any()
            ? stored.With([saved with { Key = "Errors:Infer", Value = "false" }])
            : stored;

    /// <param name="noiseFloor">See <see cref="IEstimator.NoiseFloor"/>.</param>
    public bool Infers(double? noiseFloor) => Infer ?? noiseFloor is not null;

    /// <param name="problem">The problem. A full covariance leaves nothing to find.</param>
    /// <param name="seeksRegional">Whether the regional field is left to the terms.</param>
    /// <param name="noiseFloor">See <see cref="IEstimator.NoiseFloor"/>.</param>
    public ErrorSearch? For(ProblemDefinition problem, bool seeksRegional, double? noiseFloor)
    {
        string[] names = [.. problem.ErrorTerms.Select(term => term.Name)];
        foreach (string unknown in Skip?.Except(names, StringComparer.OrdinalIgnoreCase) ?? [])
        {
            Finding.Raise("unused-option", $"Errors:Skip has no effect on '{unknown}'. "
                + (names is [] ? "These data's errors have no terms." : $"These data's errors have {string.Join(", ", names)}."));
        }

        ErrorTerm[] terms = [.. problem.ErrorTerms.Where(term =>
            (seeksRegional || !term.IsRegional) && Skip?.Contains(term.Name, StringComparer.OrdinalIgnoreCase) != true)];
        return Infers(noiseFloor) && terms.Length > 0 && problem.Covariance is null
            ? new ErrorSearch(terms, noiseFloor ?? UsualFloor, problem.Stations)
            : null;
    }
}
