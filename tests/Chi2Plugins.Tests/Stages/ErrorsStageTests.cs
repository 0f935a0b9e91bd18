using Chi2Plugins.Stages;

namespace Chi2Plugins.Tests.Stages;

[Units]
public class ErrorsStageTests
{
    private static readonly int[] Days = [.. Enumerable.Range(0, 200).Select(i => i % 8)];
    private readonly ErrorsStage stage = new();

    [Test]
    public void It_finds_the_noise_under_offsets([Range(1, 3)] int seed)
    {
        Fit fit = stage.Run((WithOffsets(seed) with { Sigma = null }).Posed, new Passes().Next);

        Assert.That(fit.Problem.Errors.Found.White, Is.EqualTo(0.05).Within(20).Percent);
        Assert.That(fit.Problem.Errors.Found.Terms.Single().Size, Is.InRange(0.25, 1), "The offsets are ±0.5");
    }

    [Test]
    public void Stated_errors_stay_the_white_part()
    {
        Fit fit = stage.Run(WithOffsets(seed: 1).Posed, new Passes().Next);

        Assert.That(fit.Problem.Errors.Found.White, Is.EqualTo(0.05));
        Assert.That(fit.MisfitPerDatum, Is.InRange(0.6, 1.3));
    }

    [Test]
    public void It_applies_once_and_only_where_the_errors_have_terms()
    {
        SmallProblem problem = WithOffsets(seed: 1);

        Assert.That(stage.AppliesTo(problem.Posed));
        Assert.That(stage.AppliesTo((problem with { Terms = [] }).Posed), Is.False);
        Assert.That(stage.AppliesTo(stage.Run(problem.Posed, new Passes().Next).Problem), Is.False);
    }

    private static SmallProblem WithOffsets(int seed)
    {
        SmallProblem clean = Passes.Blurred(Passes.Boxes((20, 1)), sigma: 0.05, seed);
        return clean with
        {
            Data = [.. clean.Data.Zip(Days, (datum, day) => datum + (day % 2) - 0.5)],
            Terms = [ErrorTerm.Offsets("days", Days)],
        };
    }
}
