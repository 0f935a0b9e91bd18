using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Interpreters;

/// <summary>Lends <see cref="SurveyKnowledge"/> to problems that bring none. Plugins written for release 1.0.0 count on that.</summary>
[Interpreter("survey", "The checks and the UBC-GIF files of gravity and magnetics, for a problem that has none of its own.")]
internal sealed class SurveyInterpreter : IInterpreter
{
    private static IDomainKnowledge Knowledge => new SurveyKnowledge();

    public bool AppliesTo(ProblemDefinition problem) => problem.DomainKnowledge is null
        && (problem is { ExpectsCompactBodies: true } or { Mesh.Axes.Count: 3 } or { Stations.Length: 3 } or { DataQuantity.Unit: "mGal" }
            || problem.ModelQuantity.IsDensity() || problem.ModelQuantity.IsSusceptibility());

    public void CheckProblem(ProblemDefinition problem) => Knowledge.CheckProblem(problem);

    public void CheckPrior(ProblemDefinition problem, ModelPrior prior) => Knowledge.CheckPrior(problem, prior);

    public void CheckSolution(ProblemDefinition problem, ModelPrior prior, ModelFit fit) => Knowledge.CheckSolution(problem, prior, fit);

    public void WriteModel(string folder, ProblemDefinition problem, double[] model) => Knowledge.WriteModel(folder, problem, model);

    public void WritePredicted(string folder, ProblemDefinition problem, double[] predicted) =>
        Knowledge.WritePredicted(folder, problem, predicted);
}
