using System.Globalization;
using Chi2Plugins.Geophysics;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class PrismKernelTests : Volumes
{
    private const double G = 6.6743e-3;
    private const string Cube = "x,y,z,value,dx,dy,dz\n0,0,-5,1,10,10,10\n";
    private static readonly string[] Field = ["Inclination=60", "Declination=25", "Field=50000"];

    [Test]
    public void Blocks_give_the_reference_anomaly([Values("auto", "single")] string storage)
    {
        string folder = Repository.Shared("reference/blocks3d");
        ProblemDefinition loaded = Load(
            $"Stations={folder}/obs.grv", $"Truth={folder}/true.den", $"Mesh={folder}/mesh.msh", $"Storage={storage}");
        IEnumerable<double> clean = System.IO.File.ReadLines($"{folder}/clean.grv").Skip(1)
            .Select(line => double.Parse(line.Split(' ')[3], CultureInfo.InvariantCulture));

        Assert.That(loaded.Data, Is.EqualTo(clean).Within(1e-6).Percent);
        Assert.That(loaded.Warnings, Is.Empty);
    }

    [Test]
    public void A_wide_slab_pulls_alike_from_any_height_and_not_at_its_middle() => Assert.That(
        Forward("x,y,z,value,dx,dy,dz\n0,0,-5,1,2e7,2e7,10\n", [(0, 0, 0), (30, -7, 20), (0, 0, -5), (3, 3, -12)]),
        Is.EqualTo(new double[] { 1, 1, 0, -1 }.Select(sign => sign * 2 * Math.PI * G * 10)).Within(2e-6));

    [Test]
    public void A_ball_of_cells_pulls_like_its_mass_at_the_centre()
    {
        var cells = Enumerable.Range(-10, 21).SelectMany(z => Grid(21, 21, 1, -10, z)).Where(p => Length(p) <= 10).ToArray();
        (double X, double Y, double Z)[] stations = [(0, 0, 30), (25, -10, 20), (-60, 5, 15)];

        Assert.That(
            Forward("x y z value\n" + Rows(cells, "2"), stations),
            Is.EqualTo(stations.Select(p => 2 * G * cells.Length * p.Z / Math.Pow(Length(p), 3))).Within(0.05).Percent);
    }

    [Test]
    public void A_long_prism_pulls_like_a_rectangle()
    {
        double[] x = [-40, -10, 0, 3, 10, 55], z = [2, 0, 0, -7, 0, 9];
        var section = new Mesh(SectionMesh.Axes([-10, 10], [0, -20]));

        Assert.That(
            Forward("x,y,z,value,dx,dy,dz\n0,0,-10,1,20,2e6,20\n", x.Zip(z, (along, up) => (along, 0.0, up))),
            Is.EqualTo(RectangleKernel.Assemble(section, x, z, default).Column(0).ToArray()).Within(1e-8));
    }

    [TestCase(65, 12, 65, 12)]
    [TestCase(-50, -30, -50, -30)]
    [TestCase(0, 90, 0, 90)]
    [TestCase(-35, 10, 90, 0)]
    [TestCase(70, -5, 20, 110)]
    public void A_distant_cube_is_a_dipole(double inclination, double declination, double measuredInclination, double measuredDeclination)
    {
        var stations = Grid(5, 5, 130, -260, 295).ToArray();
        var (m, d) = (Unit(inclination, declination), Unit(measuredInclination, measuredDeclination));
        double[] dipole = [.. stations.Select(p => (p.X, p.Y, p.Z + 5)).Select(r =>
            50_000 * 1000 / (4 * Math.PI) * ((3 * Dot(m, r) * Dot(d, r) / Dot(r, r)) - Dot(m, d)) / Math.Pow(Length(r), 3))];

        Assert.That(
            Forward(
                Cube, stations, "Field=50000", Invariant($"Inclination={inclination}"), Invariant($"Declination={declination}"),
                Invariant($"MeasuredInclination={measuredInclination}"), Invariant($"MeasuredDeclination={measuredDeclination}")),
            Is.EqualTo(dipole).Within(1e-5 * dipole.Max(Math.Abs)));
    }

    [Test]
    public void At_the_centre_of_a_cube_the_field_is_a_third_of_its_magnetization_reversed() =>
        Assert.That(Forward(Cube, [(0, 0, -5)], Field)[0], Is.EqualTo(-50_000 / 3.0).Within(1e-8));

    [Test]
    public void Each_row_may_have_its_own_direction()
    {
        string rows = string.Concat(Enumerable.Range(0, 40).Select(i => $"3 8 4 {(i == 37 ? "90 0" : "60 25")}\n"));
        double[] data = Load(File("Truth", Cube), File("Stations", "60 25 50000\n0 0 0\n40\n" + rows)).Data;

        Assert.That(
            (data[5], data[37]),
            Is.EqualTo((Forward(Cube, [(3, 8, 4)], Field)[0], Forward(Cube, [(3, 8, 4)], [.. Field, "MeasuredInclination=90"])[0]))
                .Within(1e-9));
    }

    [Test]
    public void Gravity_is_continuous_on_nodes_edges_and_faces() =>
        AssertContinuous([(5, 5, 0), (5, 0, 0), (-5, -5, -10), (5, 5, 3), (0, 0, 0), (5, 20, 0), (-5, 5, -4)], 1e-7, []);

    [Test]
    public void Magnetics_is_continuous_above_nodes_and_in_line_with_edges() =>
        AssertContinuous([(5, 5, 3), (-5, 0, 1), (0, 0, 0), (5, 20, 0), (-20, -5, -10), (5, -5, -30), (5, 9, -4)], 1e-2, Field);

    [Test]
    public void A_magnetic_station_on_an_edge_is_named() => Assert.That(
        () => Forward(Cube, [(0, 0, 1), (5, 2, 0)], Field),
        Throws.TypeOf<InputException>().With.Message.Contains("Station 2 (E 5, N 2, elevation 0)"));

    private static double Dot((double X, double Y, double Z) a, (double X, double Y, double Z) b) =>
        (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

    private static double Length((double, double, double) a) => Math.Sqrt(Dot(a, a));

    private static (double, double, double) Unit(double inclination, double declination)
    {
        (double i, double d) = (double.DegreesToRadians(inclination), double.DegreesToRadians(declination));
        return (Math.Cos(i) * Math.Sin(d), Math.Cos(i) * Math.Cos(d), -Math.Sin(i));
    }

    private void AssertContinuous((double X, double Y, double Z)[] stations, double tolerance, string[] options)
    {
        double[] data = Forward(Cube, stations, options);
        foreach (double shift in new[] { 1e-7, -1e-7 })
        {
            Assert.That(Forward(Cube, stations.Select(p => (p.X + shift, p.Y - shift, p.Z + 1e-7)), options), Is.EqualTo(data)
                .Within(tolerance));
        }
    }

    private double[] Forward(string model, IEnumerable<(double, double, double)> stations, params string[] options) =>
        Load([File("Truth", model), File("Stations", "x y z\n" + Rows(stations)), .. options.DefaultIfEmpty("Name=gravity3d")]).Data;
}
