using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Engine;

/// <summary>A problem that brings no checks and files gets those of a survey, which plugins written for 1.0.0 count on.</summary>
internal static class DefaultKnowledge
{
    public static IDomainKnowledge Knowledge(this ProblemDefinition problem) => problem.DomainKnowledge ?? new SurveyKnowledge();

    /// <summary>Whether the data are readings of a smooth field at stations above the mesh.</summary>
    public static bool IsSurvey(this ProblemDefinition problem) =>
        problem is { Places: [{ Length: > 1 }, _, ..] }
            && (problem.ExpectsCompactBodies || problem.DomainKnowledge is SurveyKnowledge or BasinKnowledge);
}
