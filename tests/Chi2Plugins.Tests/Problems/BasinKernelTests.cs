using Chi2Plugins.Engine;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Tests.Problems;

[Units]
public class BasinKernelTests
{
    private const double TwoPiG = 2 * Math.PI * 6.6743e-3;

    [Test]
    public void A_wide_column_is_a_slab_under_each_law([Values] bool isProfile, [Values(3, 800, 20_000)] double depth)
    {
        double far = isProfile ? double.PositiveInfinity : 1e12;
        var column = new Column(-1e12, 1e12, -far, far, Top: 0);
        (Fill Fill, double Mass)[] laws =
        [
            (new(-0.4), -0.4 * depth),
            (new(-0.4, 1500), -0.4 * 1500 * (1 - Math.Exp(-depth / 1500))),
            (new(-0.4, 1500, DecayLaw.Hyperbolic), -0.4 * 1500 * depth / (1500 + depth)),
        ];
        Assert.That(laws.Select(law => column.Gravity(law.Fill, depth)),
            Is.EqualTo(laws.Select(law => TwoPiG * law.Mass)).Within(1e-4).Percent);
    }

    /// <summary>Stations lie over, beside and within the column, on its edges, and far off.</summary>
    [Test]
    public void A_column_has_the_gravity_of_a_prism([Values] bool isProfile, [Values(0.5, 40, 900)] double depth)
    {
        double[] places = [-3000, -60, -0.01, 0, 7, 25, 50], heights = [-30, -0.3, 0, 1, 200];
        var all = (from x in places from y in places from z in heights select (x, y, z)).ToArray();
        var stations = new Points([.. all.Select(at => at.x)], [.. all.Select(at => at.y)], [.. all.Select(at => at.z)]);
        Axis side = new(new("x"), [0, 50]), vertical = new(new("z"), [0, -depth]);
        double[] expected = isProfile
            ? RectangleKernel.Assemble(new Mesh([side, vertical]), stations.X, stations.Z, default).Column(0).ToArray()
            : PrismKernel.Gravity.Forward(new Mesh([side, side, vertical]), stations, [1], default);

        double[] actual = new DirectBasin(new Basin(new Mesh(isProfile ? [side] : [side, side]), [0], stations, new Fill(1)))
            .Response([depth]);

        Assert.That(actual, Is.EqualTo(expected).Within(1e-7 * expected.Max()));
    }

    [Test]
    public void A_fading_contrast_is_the_sum_of_thin_prisms([Values] DecayLaw law)
    {
        var fill = new Fill(-0.5, 120, law);
        var stations = new Points([20, 80, 400], [30, -5, 0], [1, -20, 60]);
        Axis side = new(new("x"), [0, 50]), layers = Axis.Uniform(new("z"), 0, -500, 20_000);
        double[] expected = PrismKernel.Gravity.Forward(
            new Mesh([side, side, layers]), stations, [.. Enumerable.Range(0, layers.Count).Select(k => fill.At(-layers.Centre(k)))],
                default);

        Assert.That(new DirectBasin(new Basin(new Mesh([side, side]), [0], stations, fill)).Response([500]),
            Is.EqualTo(expected).Within(1e-4).Percent);
    }

    [Test]
    public void Every_Jacobian_passes_the_Taylor_test(
        [Values("profile", "area", "layers")] string kind, [Values(double.PositiveInfinity, 400)] double length)
    {
        (Basin basin, double[] thickness) = Hilly(kind == "profile", new Fill(-0.4, length));
        INonlinearOperator forward = kind == "layers" ? new LayeredBasin(basin, default) : new DirectBasin(basin);
        var problem = new ProblemDefinition
        {
            Nonlinear = forward,
            Operator = forward.JacobianAt(thickness),
            Mesh = basin.Mesh,
            Data = [],
            StartingModel = thickness,
            Lower = new double[thickness.Length],
        };

        Assert.That(TaylorTest.FaultIn(problem), Is.Null);
        Operators.AssertAdjoint(problem.Operator, 1e-6);
    }

    [Test]
    public void Summing_by_layers_agrees_with_summing_every_column([Values(double.PositiveInfinity, 400)] double length)
    {
        (Basin basin, double[] thickness) = Hilly(isProfile: false, new Fill(-0.4, length));
        double[] exact = new DirectBasin(basin).Response(thickness);
        Assert.That(new LayeredBasin(basin, default).Response(thickness), Is.EqualTo(exact).Within(5e-4 * exact.Max(Math.Abs)));
    }

    private static (Basin Basin, double[] Thickness) Hilly(bool isProfile, Fill fill)
    {
        var random = new Random(1);
        static double Ground(double x, double y) => 60 * Math.Sin(x / 400) * Math.Cos(y / 500);
        double[] Places() => [.. Enumerable.Range(0, 150).Select(_ => 2000 * random.NextDouble())];
        (double[] x, double[] y) = (Places(), Places());
        var mesh = new Mesh(Enumerable.Repeat(Axis.Uniform(new("x"), 0, 2000, 30), isProfile ? 1 : 2));
        Basin basin = BasinProblem.OnGround(mesh, new Points(x, y, [.. x.Zip(isProfile ? x : y, Ground)]), Ground, fill);
        return (basin, [.. Enumerable.Range(0, mesh.Count).Select(column =>
            Math.Max(3, 700 * Math.Sin(mesh.Centre(column, 0) / 500) * Math.Sin(mesh.Centre(column, mesh.Axes.Count - 1) / 640)))]);
    }
}
