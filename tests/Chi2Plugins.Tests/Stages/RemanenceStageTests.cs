using Chi2Plugins.Stages;

namespace Chi2Plugins.Tests.Stages;

[Units]
public class RemanenceStageTests
{
    private static readonly string[] Field = ["Problem:Field=50000", "Problem:Inclination=60", "Problem:Declination=5"];
    private readonly RemanenceStage stage = new(new Stabilizers.BodiesStabilizer());

    [Test]
    public void A_turned_body_needs_no_negative_susceptibility_once_its_direction_is_free()
    {
        Problem problem =
            Survey("remanent.csv", [.. Field, "Problem:Height=40", "Problem:Sigma=2", "Problem:Magnetization=free", "Pipeline=remanence"]);
        var passes = new Passes();

        Fit fit = stage.Run(problem, passes.Next);

        double[] induced = passes.Next(problem).Model;
        Assert.That(induced.Min(), Is.LessThan(-0.5 * induced.Max()));
        Assert.That(fit.Model, Has.None.Negative);
        Assert.That(fit.MisfitPerDatum, Is.LessThan(1.2));
    }

    [Test]
    public void It_applies_to_magnetic_surveys_that_may_be_remanent()
    {
        Assert.That(stage.AppliesTo(Survey("remanent.csv", Field)));
        Assert.That(stage.AppliesTo(Survey("remanent.csv", [.. Field, "Problem:Magnetization=induced"])), Is.False);
        Assert.That(stage.AppliesTo(Survey("map.csv", [])), Is.False);
    }

    private static Problem Survey(string example, string[] settings) =>
        Cases.Prepare([$"Problem:Data={Repository.Example(example)}", .. settings]).Sets[0].Problem;
}
