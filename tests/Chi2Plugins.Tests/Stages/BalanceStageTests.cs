using Chi2Plugins.Stages;

namespace Chi2Plugins.Tests.Stages;

[Units]
public class BalanceStageTests
{
    private static readonly double[] Truth = Passes.Boxes((20, 1));
    private readonly BalanceStage stage = new();

    [Test]
    public void Each_set_gets_its_own_noise([Range(1, 3)] int seed)
    {
        Problem fine = (Passes.Blurred(Truth, 0.02, seed) with { Sigma = null }).Posed;
        Problem coarse = (Passes.Blurred(Truth, 0.4, seed + 10) with { Sigma = null }).Posed;

        Problem solved = stage.Run(fine with { Companions = [coarse] }, new Passes().Next).Problem;

        Assert.That(solved.Errors.Found.White, Is.EqualTo(0.02).Within(20).Percent);
        Assert.That(solved.Companions[0].Errors.Found.White, Is.EqualTo(0.4).Within(20).Percent);
    }

    [Test]
    public void Errors_that_are_stated_rightly_take_one_pass()
    {
        var passes = new Passes();

        stage.Run(Passes.Blurred(Truth, 0.02, 1).Posed with { Companions = [Passes.Blurred(Truth, 0.4, 2).Posed] }, passes.Next);

        Assert.That(passes.Asked, Has.Count.EqualTo(1));
        Assert.That(passes.Asked[0].Errors.Found, Is.Null);
    }

    [Test]
    public void A_set_that_is_alone_has_nothing_to_be_weighed_against() =>
        Assert.That(stage.AppliesTo(Passes.Blurred(Truth, 0.02, 1).Posed), Is.False);
}
