using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Stabilizers;

/// <summary>Makes the learned mean the reference model, and hands the learned deviations to the stabilizer.</summary>
[Stage("prior", "Gives the stabilizer 'learned' its mean and its spread, from the data.")]
internal sealed class PriorStage : IStage
{
    /// <summary>
    /// A mean that nowhere reaches so many standard deviations shows only noise. A cell with one chance in five of being in a body has it.
    /// </summary>
    private const double Evident = 0.5;

    private static readonly Lazy<LearnedPrior> Learned =
        new(() => new(typeof(PriorStage).Assembly.GetManifestResourceStream("prior.weights")!));

    public bool AppliesTo(Problem problem) => problem.Prior.Stabilizer is LearnedStabilizer { Prior: null } && LearnedPrior.Serves(problem);

    public Fit Run(Problem problem, Func<Problem, Fit> next) =>
        next(problem with { Prior = problem.Course.Earlier?.Problem.Prior ?? Learn(problem) });

    private static Prior Learn(Problem problem)
    {
        CellPrior learned = Learned.Value.Of(problem);
        Prior prior = problem.Prior with { Stabilizer = new LearnedStabilizer { Prior = learned } };
        if (learned.Mean.Zip(learned.Deviation).All(cell => Math.Abs(cell.First) < Evident * cell.Second))
        {
            return prior;
        }

        double Within(double mean, int cell) => Math.Clamp(
            mean + (prior.Reference?[cell] ?? 0),
            prior.Lower?[cell] ?? double.NegativeInfinity,
            prior.Upper?[cell] ?? double.PositiveInfinity);
        return prior with { Reference = [.. learned.Mean.Select(Within)], IsReferenceFromData = true };
    }
}
