using System.ComponentModel;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Errors</c> section: what the stages are to find of the data's errors.</summary>
internal sealed class ErrorOptions
{
    [Description("Whether to find the sizes of the terms that the problem offers for its errors, such as a survey's regional field. "
        + "Unset, true unless α is fixed.")]
    public bool? Infer { get; set; }

    [Description("The terms to leave out. A survey has level, regional, correlated and lines.")]
    public string[]? Skip { get; set; }

    /// <param name="problem">The problem. A full covariance leaves nothing to find.</param>
    /// <param name="method">The method. A fixed α has a meaning only under fixed errors, and a likelihood has its own.</param>
    /// <param name="seeksRegional">Whether the regional field is left to the terms.</param>
    /// <param name="canFind">Whether the pipeline has a stage to find them.</param>
    public ErrorTerm[] TermsToSeek(ProblemDefinition problem, Method method, bool seeksRegional, bool canFind)
    {
        string[] names = [.. problem.ErrorTerms.Select(term => term.Name)];
        foreach (string unknown in Skip?.Except(names, StringComparer.OrdinalIgnoreCase) ?? [])
        {
            UsedKeys.RaiseUnused("Errors:Skip", $" on '{unknown}'. "
                + (names is [] ? "These data's errors have no terms." : $"These data's errors have {string.Join(", ", names)}."));
        }

        bool IsWanted(ErrorTerm term) =>
            (seeksRegional || !term.IsRegional) && Skip?.Contains(term.Name, StringComparer.OrdinalIgnoreCase) != true;

        bool seeks = canFind && (Infer ?? method.ChoosesAlpha) && problem.Covariance is null && method.Misfit is not ILikelihood;
        return seeks ? [.. problem.ErrorTerms.Where(IsWanted)] : [];
    }
}
