using System.Reflection;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests;

internal static class Hosting
{
    /// <summary>Loads a bundled problem as the host does, so that its warnings list the findings that it raised.</summary>
    public static ProblemDefinition LoadAsHost(this IProblem problem)
    {
        string name = problem.GetType().GetCustomAttribute<ProblemAttribute>().Name;
        return new ProblemPlan(Cases.Catalog.OfKind(PluginKind.Problem).Single(entry => entry.Name == name), problem).Load(default);
    }
}
