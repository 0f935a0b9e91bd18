using System.Composition;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Stages;

/// <summary>Frees the directions of magnetization, where the user asks for that or induced bodies cannot explain the data.</summary>
[Stage("remanence", "Finds each body's direction of magnetization, where induced bodies cannot explain a magnetic survey.")]
[method: ImportingConstructor]
internal sealed class RemanenceStage([Import("bodies")] IStabilizer bodies) : IStage
{
    public bool AppliesTo(Problem problem) => Remanence.AppliesTo(problem);

    public Fit Run(Problem problem, Func<Problem, Fit> next) => Remanence.Run(problem, bodies, next);
}
