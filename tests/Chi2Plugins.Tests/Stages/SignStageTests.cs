using Chi2Plugins.Stabilizers;
using Chi2Plugins.Stages;

namespace Chi2Plugins.Tests.Stages;

[Units]
public class SignStageTests
{
    private readonly SignStage stage = new();

    [Test]
    public void One_body_keeps_to_its_own_sign([Values(1, -1)] int sign, [Range(1, 3)] int seed)
    {
        Fit fit = stage.Run(Focused(Passes.Boxes((20, sign)), seed).Posed, new Passes().Next);

        Assert.That(sign > 0 ? fit.Problem.Prior.Lower : fit.Problem.Prior.Upper, Is.Not.Null.And.All.Zero);
        Assert.That(fit.Model.Select(value => sign * value), Has.None.Negative);
        Assert.That(fit.WasStopped, Is.False);
    }

    [Test]
    public void A_body_of_the_other_sign_is_kept([Values(-1, -0.25)] double height, [Range(1, 3)] int seed)
    {
        Fit fit = stage.Run(Focused(Passes.Boxes((10, 1), (40, height)), seed).Posed, new Passes().Next);

        Assert.That(fit.Model[40..50].Average(), Is.EqualTo(height).Within(20).Percent);
    }

    [Test]
    public void It_applies_where_the_stabilizer_reweights_and_there_is_no_bound()
    {
        SmallProblem focused = Focused(Passes.Boxes((20, 1)), seed: 1);

        Assert.That(stage.AppliesTo(focused.Posed));
        Assert.That(stage.AppliesTo((focused with { Upper = Passes.Boxes((20, 2)) }).Posed), Is.False);
        Assert.That(stage.AppliesTo((focused with { Stabilizer = new TikhonovStabilizer() }).Posed), Is.False);
    }

    private static SmallProblem Focused(double[] truth, int seed) =>
        Passes.Blurred(truth, sigma: 0.05, seed) with { Stabilizer = new MinimumSupportStabilizer() };
}
