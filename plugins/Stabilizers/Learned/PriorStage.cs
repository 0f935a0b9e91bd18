using System.Composition;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Stabilizers;

/// <summary>Learns a belief from the data. Under any other prior the errors can mimic the model, so they are found under this.</summary>
/// <param name="learned">The stabilizer that follows a belief.</param>
/// <param name="bodies">That which takes its place where the bodies' contrast is known.</param>
[Stage("prior", "Learns each cell's mean and spread from a survey, and has the errors found under them.")]
[method: ImportingConstructor]
internal sealed class PriorStage([Import("learned")] IStabilizer learned, [Import("bodies")] IStabilizer bodies) : IStage
{
    private static readonly LearnedPrior Learned = new(name => typeof(PriorStage).Assembly.GetManifestResourceStream(name)!);

    public bool AppliesTo(Problem problem) => problem.Prior.Belief is null && LearnedPrior.Serves(problem)
        && (problem.Prior.Stabilizer.TakesBelief || (problem.Method.ChoosesAlpha && SeeksErrors(problem)));

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        Belief belief = problem.Course.Earlier?.Problem.Prior.Belief ?? Learned.Of(problem);
        Problem Under(IStabilizer stabilizer) =>
            problem.WithEachSet((set, _) => set with { Prior = set.Prior with { Stabilizer = stabilizer, Belief = belief } });

        IStabilizer asked = problem.Prior.Stabilizer;
        Problem wanted = asked.TakesBelief && Sharpening.ContrastOf(problem, belief) is double contrast
            ? Under(bodies).WithEachSet((set, _) => Sharpening.Guided(set, belief, contrast)) with { Purpose = "a known contrast" }
            : Under(asked);
        if (wanted.Prior.Stabilizer.TakesBelief || !SeeksErrors(problem) || problem.Course.Earlier is not null)
        {
            return next(wanted);
        }

        Problem unbounded = Under(learned).WithEachSet((set, _) =>
            set with { Prior = set.Prior with { Lower = null, Upper = null }, Method = set.Method with { Solver = null } });
        Fit smooth = next(unbounded with { Course = new(), Purpose = "the errors, under the learned prior" });
        smooth.Because("Its errors and its regional field serve the passes that follow.");
        return next(wanted.WithErrorsOf(smooth).WithEachSet((set, k) => Sharpening.WithRegionalOf(smooth.DataSets[k], set)));
    }

    private static bool SeeksErrors(Problem problem) =>
        problem.Companions.Prepend(problem).Any(set => set.Errors is { Terms.Count: > 0, Found: null });
}
