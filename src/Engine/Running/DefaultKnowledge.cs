using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Engine;

/// <summary>The engine's one tie to geophysics: a problem that brings no checks and files gets those that release 1.0.0 gave.</summary>
internal static class DefaultKnowledge
{
    public static IDomainKnowledge Knowledge(this ProblemDefinition problem) => problem.DomainKnowledge ?? new SurveyKnowledge();
}
