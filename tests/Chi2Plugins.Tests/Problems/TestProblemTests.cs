using Chi2Plugins.Problems;

namespace Chi2Plugins.Tests.Problems;

[Units]
public class TestProblemTests
{
    // The right-hand sides in closed form, as functions of the share of the interval.
    private static readonly TestCaseData[] ClosedForms =
    [
        new(new FoxgoodProblem(), (Func<double, double>)(s => (Math.Pow(1 + (s * s), 1.5) - (s * s * s)) / 3)),
        new(new Deriv2Problem(), (Func<double, double>)(s => ((s * s * s) - s) / 6)),
        new(new BaartProblem(), (Func<double, double>)(u => 2 * Math.Sinh(u * Math.PI / 2) / (u * Math.PI / 2))),
        new(new PhillipsProblem(), (Func<double, double>)(u => Math.Abs((12 * u) - 6) is var s
            ? ((6 - s) * (1 + (double.CosPi(s / 3) / 2))) + (9 / (2 * Math.PI) * double.SinPi(s / 3)) : 0)),
    ];

    [TestCaseSource(nameof(ClosedForms))]
    public void Data_match_the_integral(IProblem problem, Func<double, double> integral) =>
        Assert.That(problem.Load(default).Data, Is.EqualTo(Enumerable.Range(0, 200).Select(i => integral((i + 0.5) / 200))).Within(1e-4));

    [Test]
    public void Shaw_has_its_known_largest_singular_value()
    {
        ILinearOperator g = new ShawProblem().Load(default).Operator;
        double[] vector = [.. Enumerable.Repeat(1.0, 200)], image = new double[200];
        double norm = 0;
        for (int step = 0; step < 100; step++)
        {
            g.Apply(vector, image);
            norm = Math.Sqrt(image.Sum(value => value * value));
            vector = [.. image.Select(value => value / norm)];
        }

        Assert.That(norm, Is.EqualTo(2.9933).Within(1e-3));
    }

    [Test]
    public void Gravity1d_samples_the_full_problem([Values(1, 3)] int step)
    {
        ProblemDefinition problem = new Gravity1DProblem { Options = { Size = 20, Step = step } }.Load(default);
        double Entry(int row, int column) => 0.75 / 20 * Math.Pow(0.5625 + Math.Pow(((row * step) - column) / 20.0, 2), -1.5);
        var column = new double[problem.Data.Length];
        problem.Operator.CopyColumn(7, column);

        Assert.That(column, Is.EqualTo(column.Select((_, row) => Entry(row, 7))).Within(1e-14));
        Assert.That(problem.Data, Is.EqualTo(column.Select((_, row) => problem.Truth.Select((f, j) => Entry(row, j) * f).Sum()))
            .Within(1e-13));
        Operators.AssertConsistent(problem.Operator);
    }

    [Test]
    public void The_tomography_image_has_the_known_areas()
    {
        double[] image = TestImage.Draw(32);

        Assert.That(Enumerable.Range(1, 4).Select(value => image.Count(pixel => pixel == value)), Is.EqualTo(new[] { 84, 80, 66, 21 }));
    }

    [Test]
    public void A_ray_is_cut_into_its_lengths_within_cells()
    {
        var hits = new Ray((0.5, 0.25), (1, 0.5)).Trace(side: 2).Where(hit => hit.Length > 1e-12).ToArray();

        Assert.That(hits.Select(hit => hit.Cell), Is.EqualTo(new[] { 0, 2 }));
        Assert.That(hits.Select(hit => hit.Length), Is.All.EqualTo(Math.Sqrt(1.25)).Within(1e-12));
        Operators.AssertConsistent(new TomographyProblem { Options = { Side = 8, Rays = 40 } }.Load(default).Operator);
    }
}
