using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;
using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Problems;

/// <summary>Gradients, remanence and magnetic profiles.</summary>
[Units]
internal sealed class FieldKernelTests
{
    private static readonly Mesh Prism = Box(-20, 30, -10, 25, -15, -45);
    private static readonly Points Stations = new([3, -60, 41], [7, 20, -55], [2, 9, -30]);

    [TestCase("gxx", GradientFrame.End, 0, 0, 1)]
    [TestCase("gxy", GradientFrame.End, 0, 1, 1)]
    [TestCase("gxz", GradientFrame.End, 0, 2, -1)]
    [TestCase("gyz", GradientFrame.End, 1, 2, -1)]
    [TestCase("gzz", GradientFrame.End, 2, 2, 1)]
    [TestCase("gxz", GradientFrame.Ned, 1, 2, -1)]
    [TestCase("gyy", GradientFrame.Ned, 0, 0, 1)]
    [TestCase("gxz", GradientFrame.Enu, 0, 2, 1)]
    [TestCase("gnd", GradientFrame.Enu, 1, 2, -1)]
    public void A_gradient_agrees_with_quadrature(string component, GradientFrame frame, int i, int j, int sign) => Assert.That(
        Gradient(component, frame),
            Is.EqualTo(Enumerable.Range(0, 3).Select(station => sign * 66.743 * Quadrature(station, i, j))).Within(1e-6));

    [Test]
    public void The_tensor_has_no_trace_and_its_curvature_is_half_a_difference()
    {
        (double[] north, double[] east) = (Gradient("gnn"), Gradient("gee"));

        Assert.That(north.Zip(east, Gradient("gdd")).Select(each => each.First + each.Second + each.Third), Is.All.InRange(-1e-10, 1e-10));
        Assert.That(Gradient("guv"), Is.EqualTo(north.Zip(east, (n, e) => (n - e) / 2)).Within(1e-10));
    }

    [Test]
    public void A_remanent_body_agrees_with_quadrature()
    {
        var field = new MagneticHeader(new(90, 0), 4 * Math.PI, [new(90, 0)]) { Magnetization = new(0, 90) };

        Assert.That(
            PrismKernel.Magnetic(field).Forward(Prism, Stations, [1], default),
            Is.EqualTo(Enumerable.Range(0, 3).Select(station => -Quadrature(station, 0, 2))).Within(1e-8));
    }

    [Test]
    public void A_magnetic_profile_agrees_with_a_long_prism(
        [Values(65, -40)] double inclination, [Values(0, 90, 215)] double azimuth, [Values] bool isRemanent)
    {
        double[] x = [-70, -20, 3, 12, 30, 80], z = [5, 0, 2, -20, -50, -15];
        MagneticHeader Field(double turn) => new(new(inclination, 12 + turn), 50_000, [new(inclination, 12 + turn)])
        {
            Magnetization = isRemanent ? new(-25, 140 + turn) : null,
        };
        var section = new Mesh([Prism.Axes[0], Prism.Axes[2]]);

        double[] profile = MagneticProfile.Assemble(section, x, z, Field(0), azimuth, default).Column(0).ToArray();

        // The prism's profile runs east, so the field is turned with it.
        double[] prism = PrismKernel.Magnetic(Field(90 - azimuth))
            .Forward(Box(-20, 30, -1e6, 1e6, -15, -45), new Points(x, new double[6], z), [1], default);
        Assert.That(profile, Is.EqualTo(prism).Within(1e-6 * prism.Max(Math.Abs)));
    }

    [Test]
    public void Several_components_are_run_forward_and_inverted_together()
    {
        using var scratch = new Scratch();
        scratch.Write("mesh", "10 10 5\n0 0 0\n10*50\n10*50\n5*40");
        scratch.Write("true.den",
            string.Join('\n', Enumerable.Range(0, 500).Select(i => i % 5 is 1 or 2 && i / 5 % 10 is 2 or 3 && i / 50 is 5 or 6 ? 1 : 0)));
        scratch.Write("s.csv",
            "x,y,z" + string.Concat(Enumerable.Range(0, 100).Select(i => Invariant($"\n{25 + (i % 10 * 50)},{25 + (i / 10 * 50)},30"))));
        string[] common = ["--mesh", scratch["mesh"], "--height", "30", "--json"];
        _ = Chi2.Run(["forward", scratch["true.den"], "--stations", scratch["s.csv"], "--set", "Problem:Components=gzz,gxz,guv",
            "--set", "Noise:OfMax=0.01", "--out", scratch["data"], .. common]).Json;

        var result = Chi2.Run(["invert", scratch["data/predicted.csv"], "--bounds", "0", "1",
            "--regional", "0", "--out", scratch["out"], .. common]).Json;

        Assert.That(((string)result["problem"], (int)result["data"]), Is.EqualTo(("gradient3d", 300)));
        Assert.That("xyz".Select(axis => (double)result["bodies"][0][$"{axis}"]), Is.EqualTo([150, 300, -80]).Within(20));
        Assert.That((double)result["bodies"][0]["excess"], Is.EqualTo(100 * 100 * 80).Within(20).Percent);
        Assert.That(result["findings"].AsArray().Select(finding => (string)finding["code"]), Has.None.AnyOf("outliers", "inferred-sigma"));
        Assert.That(Repository.Column(scratch["out/predicted.csv"], "observed_gxz"),
            Is.EqualTo(Repository.Column(scratch["data/predicted.csv"], "predicted_gxz")));
        Assert.That(File.ReadAllText(scratch["out/report.html"]), Does.Contain("Observed guv"));
    }

    [Test]
    public void Residuals_are_compared_within_a_component_and_not_across_them([Values] bool isSmooth)
    {
        double[] x = [.. Enumerable.Range(0, 100).Select(i => i * (1 + (i / 1000.0)))], zeros = new double[200];
        double[] first = [.. x.Select((_, i) => isSmooth ? Math.Sin(i / 20.0) : Math.Sin(i * i))];
        var problem = new ProblemDefinition
        {
            Operator = new MatrixOperator(200, 1),
            Mesh = Prism,
            Data = zeros,
            Stations = [[.. x, .. x], zeros, zeros],
            Components = ["gxx", "gzz"],
        };
        List<Finding> findings = [];
        using IDisposable listening = Finding.Listen(findings.Add);

        SolutionChecks.CheckResiduals(problem, [.. first, .. first.Select(residual => isSmooth ? -residual : residual)]);
        Assert.That(findings, Has.Count.EqualTo(isSmooth ? 1 : 0));
    }

    [Test]
    public void The_ground_is_that_of_the_Delaunay_triangles([Range(1, 5)] int seed)
    {
        var random = new Random(seed);
        double[] Draw(double from) => [.. Enumerable.Range(0, 30).Select(_ => from + (1000 * Math.Pow(random.NextDouble(), 2)))];
        var points = new Points(Draw(5e5), Draw(7e6), Draw(0));
        var terrain = new Terrain(points, isTriangulated: true);

        // The Delaunay triangle around a place is the one whose corners have the least mean square distance from it.
        foreach ((double x, double y) in Draw(5e5).Zip(Draw(7e6)))
        {
            double Area(int a, int b) => ((points.X[a] - x) * (points.Y[b] - y)) - ((points.Y[a] - y) * (points.X[b] - x));
            var around = (
                from a in Enumerable.Range(0, 30)
                from b in Enumerable.Range(0, a)
                from c in Enumerable.Range(0, b)
                let total = Area(a, b) + Area(b, c) + Area(c, a)
                let corners = new (int Point, double Weight)[] { (a, Area(b, c) / total), (b, Area(c, a) / total), (c, Area(a, b) / total) }
                where corners.All(corner => corner.Weight >= 0)
                orderby corners.Sum(corner =>
                    corner.Weight * (Math.Pow(points.X[corner.Point] - x, 2) + Math.Pow(points.Y[corner.Point] - y, 2)))
                select corners.Sum(corner => corner.Weight * points.Z[corner.Point])).ToArray();
            Assert.That(terrain.ElevationAt(x, y), around.Length > 0 ? Is.EqualTo(around[0]).Within(1e-6) : Is.InRange(0, 1000));
        }
    }

    private static Mesh Box(params double[] edges) => new([.. edges.Chunk(2).Select(ends => new Axis(new("", "m"), ends))]);

    private static double[] Gradient(string component, GradientFrame frame = default) =>
        new GradientKernel(component, frame).Forward(Prism, Stations, [1], default);

    /// <summary>The integral over the prism of the second derivative of 1/r, with z up.</summary>
    private static double Quadrature(int station, int i, int j) => GaussLegendreRule.Integrate(z => GaussLegendreRule.Integrate(
        (x, y) =>
        {
            double[] d = [x - Stations.X[station], y - Stations.Y[station], z - Stations.Z[station]];
            double square = d.Sum(part => part * part);
            return ((3 * d[i] * d[j]) - (i == j ? square : 0)) / Math.Pow(square, 2.5);
        },
        -20, 30, -10, 25, 32), -45, -15, 32);
}
