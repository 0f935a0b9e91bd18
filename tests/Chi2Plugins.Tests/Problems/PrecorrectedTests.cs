using Chi2Plugins.Benchmarks;
using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Tests.Problems;

[Units]
public class PrecorrectedTests
{
    private static readonly Direction Inducing = new(-55, 12);

    /// <summary>Stations lie over and between cells, and beyond the mesh; the padded mesh has cells of many widths.</summary>
    [Test]
    public void Products_agree_with_the_exact_sums_over_hills(
        [Values("gravity", "magnetic", "components")] string field, [Values("even", "padded", "oblong")] string cells,
        [Values(0.5, 40)] double height)
    {
        (Mesh mesh, Points stations) = Hills(cells, height);
        var random = new Random(1);
        PrismKernel kernel = field == "gravity" ? PrismKernel.Gravity : PrismKernel.Magnetic(new(Inducing, 50_000, field == "magnetic"
            ? [Inducing]
            : [.. stations.X.Select(_ => new Direction((180 * random.NextDouble()) - 90, 360 * random.NextDouble()))]));
        List<Finding> findings = [];
        using IDisposable listening = Finding.Listen(findings.Add);

        ILinearOperator g = new OperatorPlan(OperatorStorage.Precorrected, kernel, mesh, stations, precision: 1).Build(default);

        double[] Model(Func<int, double> value) => [.. Enumerable.Range(0, mesh.Count).Select(value)];
        foreach (double[] model in new[] { Model(_ => random.NextDouble() - 0.5), Model(_ => 1),
            Model(cell => cell == mesh.Count - 450 ? 1 : 0) })
        {
            double[] exact = kernel.Forward(mesh, stations, model, default), data = new double[g.Rows];
            g.Apply(model, data);
            Assert.That(Vectors.Difference(data, exact).Max(Math.Abs) / exact.Max(Math.Abs), Is.LessThan(1e-3));
        }

        Operators.AssertAdjoint(g, 1e-6);
        Assert.That(findings, Is.Empty);
    }

    [TestCase(1e-2, false)]
    [TestCase(1e-4, true)]
    public void Products_too_coarse_for_the_noise_give_way_to_a_matrix(double precision, bool givesWay)
    {
        (Mesh mesh, Points stations) = Hills("padded", height: 40, count: 2000);
        var plan = new OperatorPlan(
            OperatorStorage.Auto, PrismKernel.Magnetic(new(Inducing, 50_000, [Inducing])), mesh, stations, precision);
        List<Finding> findings = [];
        using IDisposable listening = Finding.Listen(findings.Add);

        Assert.That(plan.Storage, Is.EqualTo(OperatorStorage.Precorrected));
        Assert.That(plan.Build(default).HasEntries, Is.EqualTo(givesWay));
        Assert.That(findings.Any(finding => finding.Code == "operator-error"), Is.EqualTo(givesWay));
    }

    [Test]
    public void Stations_on_a_level_grid_need_no_corrections()
    {
        var mesh = new Mesh([Axis.Uniform(new("x"), 0, 700, 70), Axis.Uniform(new("y"), 0, 400, 20), Axis.Uniform(new("z"), 0, -300, 12)]);
        int[] nodes = [.. Enumerable.Range(0, 40 * 25)];
        var stations = new Points([.. nodes.Select(i => (20.0 * (i % 40)) - 33)],
            [.. nodes.Select(i => 20.0 * (i / 40))], [.. nodes.Select(_ => 4.0)]);
        PrismKernel kernel = PrismKernel.Magnetic(new(Inducing, 50_000, [Inducing]));
        var grids = new LevelGrids(mesh, stations);

        Assert.That(grids.IsExact);
        Assert.That(OperatorCheck.Error(new PrecorrectedOperator(kernel, mesh, stations, grids, default), kernel, mesh, stations, default),
            Is.LessThan(1e-4));
    }

    [Test]
    public void Inverted_models_agree_with_those_of_the_matrix([Values("Gravity", "Magnetic")] string kind)
    {
        var survey = new FieldSurvey("twins", Enum.Parse<FieldKind>(kind), seed: 7, stations: 200);

        // The search for errors has thresholds that rounding alone can tip, and those are no fault of an operator's.
        double[] Model(string storage) =>
            survey.Prepare([new("Problem:Storage", storage), new("Errors:Infer", "false")]).Solve(0, null, default).Solution.Model;
        Assert.That(Cases.RelativeError(Model("precorrected"), Model("single")), Is.LessThan(0.02));
    }

    [Test]
    public void Interpolation_is_exact_for_polynomials([Values(0.3, 2, 4.4, 8.9)] double place)
    {
        double[] nodes = [0, 1, 2, 3.5, 5, 7, 9];
        static double F(double x) => (x * x * x) - (4 * x);
        double Sum((int First, double[] Weights) rule, Func<int, double> value) =>
            rule.Weights.Select((weight, i) => weight * value(rule.First + i)).Sum();

        Assert.That(Sum(Lagrange.At(nodes, place, 4), i => F(nodes[i])), Is.EqualTo(F(place)).Within(1e-10));
        Assert.That(Sum(Lagrange.SlopeAt(nodes, place, 4), i => F(nodes[i])), Is.EqualTo((3 * place * place) - 4).Within(1e-10));
        Assert.That(Sum(Lagrange.Between(nodes, 0.1, place, 4), i => F(nodes[i + 1]) - F(nodes[i])),
            Is.EqualTo(F(place) - F(0.1)).Within(1e-10));
    }

    private static (Mesh Mesh, Points Stations) Hills(string cells, double height, int count = 300)
    {
        static double Ground(double x, double y) => (45 * Math.Sin(x / 150) * Math.Cos(y / 210)) - 50;
        double[] east = cells == "padded" ? CellEdges.Padded(0, 900, 26, 400) : CellEdges.Even(0, 900, 30);
        double[] north = cells == "padded" ? CellEdges.Padded(0, 800, 23, 400) : CellEdges.Even(0, 800, cells == "oblong" ? 13 : 27);
        var whole =
            new Mesh([new(new("x"), east), new(new("y"), north), new(new("z"), CellEdges.Layers(14, 90, 600, 16).Select(depth => -depth))]);
        var mesh = new Mesh(whole.Axes, Enumerable.Range(0, whole.Count)
            .Where(cell => whole.Centre(cell, 2) + (whole.Width(cell, 2) / 2) < Ground(whole.Centre(cell, 0), whole.Centre(cell, 1)) - 6));
        var random = new Random(2);
        double[] x =
            [.. Enumerable.Range(0, count).Select(i => i % 10 == 0 ? east[8 + (i % 300 / 20)] : (1000 * random.NextDouble()) - 50)];
        double[] y = [.. x.Select(_ => (900 * random.NextDouble()) - 50)];
        return (mesh, new Points(x, y, [.. x.Zip(y, (a, b) => Ground(a, b) + height)]));
    }
}
