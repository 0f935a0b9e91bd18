using System.Numerics;
using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class RectangleKernelTests
{
    // G in mGal for 1 g/cc and 1 m.
    private const double G = 6.6743e-3;

    [TestCase(30, 100)]
    [TestCase(0, 100)]
    [TestCase(-25, 50)]
    [TestCase(-150, -100)]
    public void A_slab_pulls_by_the_mass_below_less_the_mass_above(double elevation, double thickness) =>
        Assert.That(Response([-1e8, 1e8], [0, -100], 0, elevation), Is.EqualTo(2 * Math.PI * G * thickness).Within(1e-5));

    [Test]
    public void A_distant_square_pulls_like_a_cylinder([Values(0, 70, -300)] double x) =>
        Assert.That(Response([-1, 1], [-99, -101], x, 0), Is.EqualTo(2 * G * 4 * 100 / ((x * x) + 1e4)).Within(1e-5).Percent);

    [Test]
    public void Gravity_is_continuous_at_nodes_and_edges([Values(0, 4, 10)] double x, [Values(0, -3, -10)] double z) =>
        Assert.That(Response([0, 10], [0, -10], x, z), Is.EqualTo(Response([0, 10], [0, -10], x + 1e-9, z - 1e-9)).Within(1e-8));

    [Test]
    public void The_vector_arctangent_matches_the_scalar_one()
    {
        IEnumerable<double> sweep = Enumerable.Range(-20_000, 40_000).Select(i => Math.Exp(i / 1e3));
        double[] sizes = [0, 1e-300, 0.66, 1, double.PositiveInfinity, .. sweep];
        double[] x = [.. sizes, .. sizes.Select(size => -size)];
        Assert.That(x.Select(value => VectorMath.Atan(Vector.Create(value))[0]), Is.EqualTo(x.Select(Math.Atan)).Within(4).Ulps);
    }

    [Test]
    public void The_logarithm_is_that_of_the_library()
    {
        var random = new Random(1);
        double[] x =
        [
            0, -1, 1, double.Epsilon, double.MaxValue, double.PositiveInfinity, double.NaN, Math.Sqrt(2), Math.Sqrt(0.5),
            .. Enumerable.Range(0, 20_000).Select(i => Math.Exp((random.NextDouble() - 0.5) * Math.Pow(10, 3 - (i % 10)))),
        ];
        double[] expected = Array.ConvertAll(x, Math.Log);
        Assert.That(x.Select(value => VectorMath.Log(Vector.Create(value))[0]), Is.EqualTo(expected).Within(4).Ulps);
    }

    private static double Response(double[] distances, double[] elevations, double x, double z) =>
        RectangleKernel.Assemble(new Mesh(SectionMesh.Axes(distances, elevations)), [x], [z], default).Column(0)[0];
}
