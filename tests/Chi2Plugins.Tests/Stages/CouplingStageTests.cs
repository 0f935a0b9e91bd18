using Chi2Plugins.Stabilizers;
using Chi2Plugins.Stages;

namespace Chi2Plugins.Tests.Stages;

[Units]
public class CouplingStageTests
{
    [Test]
    public void A_blurred_property_gains_the_edges_of_a_sharp_one([Range(1, 3)] int seed)
    {
        double[] truth = Passes.Boxes((20, 1));
        Problem Posed(double sigma, double width) =>
            (Passes.Blurred(truth, sigma, seed, width) with { Stabilizer = new TotalVariationStabilizer() }).Posed;
        Problem blurred = Posed(sigma: 0.3, width: 0.2);
        var passes = new Passes();

        IReadOnlyList<Fit> fits = new CouplingStage().Run([Posed(sigma: 0.01, width: 0.02), blurred], passes.Next);

        Assert.That(passes.Asked.Select(asked => asked.Course.Resumes is not null), Is.EqualTo([false, false, true, true]));
        Assert.That(Cases.RelativeError(fits[1].Model, truth), Is.LessThan(Cases.RelativeError(passes.Next(blurred).Model, truth)));
    }
}
