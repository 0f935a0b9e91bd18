using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Engine;

/// <summary>The engine's one tie to geophysics: a problem that brings no checks and files gets those that release 1.0.0 gave.</summary>
internal static class DefaultKnowledge
{
    public static IDomainKnowledge Knowledge(this ProblemDefinition problem) => problem.DomainKnowledge ?? new SurveyKnowledge();

    /// <summary>Whether the data are readings of a smooth field at stations above the mesh.</summary>
    public static bool IsSurvey(this ProblemDefinition problem) =>
        problem is { Stations.Length: > 1, Data.Length: > 1 }
            && (problem.ExpectsCompactBodies || problem.DomainKnowledge is SurveyKnowledge or BasinKnowledge);
}
