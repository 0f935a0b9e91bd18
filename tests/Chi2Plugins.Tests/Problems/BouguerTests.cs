using Chi2Plugins.Geophysics;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Problems;

[Inversions]
internal sealed class BouguerTests : Volumes
{
    private const double Plate = 0.04193586 * 2.67;

    // The attraction of the level ellipsoid in closed form (Heiskanen and Moritz 1967, 2-72), with the constants of GRS 80.
    [Test]
    public void Normal_gravity_at_a_height_is_that_of_the_level_ellipsoid(
        [Values(0, 26, -45, 71, 90)] double latitude, [Values(0, 1500, 5000)] double height)
    {
        const double A = 6378137, B = 6356752.3141, Gm = 3.986005e14, Omega = 7.292115e-5;
        double e = Math.Sqrt((A * A) - (B * B));
        (double sin, double cos) = double.SinCosPi(latitude / 180);
        double across = A * A / double.Hypot(A * cos, B * sin), r = (across + height) * cos, z =
            ((across * B * B / (A * A)) + height) * sin;
        double rest = (r * r) + (z * z) - (e * e), u = Math.Sqrt((rest + Math.Sqrt((rest * rest) + (4 * e * e * z * z))) / 2);
        double v2 = (u * u) + (e * e), sin2 = z * z / (u * u), q0 = (((1 + (3 * B * B / (e * e))) * Math.Atan(e / B)) - (3 * B / e)) / 2;
        double slope = (3 * (1 + (u * u / (e * e))) * (1 - (u / e * Math.Atan(e / u)))) - 1;
        double gravity =
            ((Gm / v2) + (Omega * Omega * A * A * e / v2 * slope / q0 * ((sin2 / 2) - (1 / 6.0))) - (Omega * Omega * u * (1 - sin2)))
            / Math.Sqrt(((u * u) + (e * e * sin2)) / v2);

        Assert.That(Bouguer.NormalGravity(latitude) - Bouguer.FreeAir(latitude, height), Is.EqualTo(1e5 * gravity).Within(0.05));
    }

    [TestCase("gravity3d")]
    [TestCase("basin3d")]
    [TestCase("gravity2d")]
    [TestCase("basin2d")]
    public void Each_correction_is_a_column_and_they_add_up(string problem)
    {
        using var folder = new Scratch();
        IEnumerable<string> rows = Grid(problem.EndsWith("3d", StringComparison.Ordinal) ? 4 : 1, 9, 0.01, 0, 0).Select((at, i) =>
            Invariant($"{25 + at.X},{at.Y - 26},{1200 + (7 * i)},{978_670 - (1.4 * i) + (i % 2)},12.5"));
        string survey = folder.Write("survey.csv", string.Join('\n', rows.Prepend("lon,lat,elevation,OG,FAA"))).FullName;

        var result =
            Chi2.Run("invert", survey, "--problem", problem, "--bouguer", "2.67", "--contrast", "-0.3", "--sigma", "1", "--cell", "1000",
            "--json", "--out", folder.Folder).Json;

        double[] Column(string name) => Repository.Column(folder["predicted.csv"], name);
        Assert.That(Column("absolute_gravity")[0], Is.EqualTo(978_670));
        Assert.That(Column("normal_gravity")[0], Is.EqualTo(979_025.7).Within(0.1));
        Assert.That(Column("bouguer_correction"), Is.EqualTo(Column("z").Select(z => Plate * z)).Within(1e-3));
        Assert.That(
            Column("observed"),
            Is.EqualTo(Column("absolute_gravity").Select((reading, i) =>
                reading - Column("normal_gravity")[i] + Column("free_air_correction")[i] - Column("bouguer_correction")[i])).Within(1e-3));
        Assert.That(result["findings"].ToJsonString(), Does.Not.Contain("absolute-gravity"));
    }

    [TestCase(0, 120)]
    [TestCase(1400, 0)]
    public void The_terrain_pulls_as_its_prisms_do(double plateau, double clearance)
    {
        static double Bump(double x, double y, double width) => Math.Exp(-((x * x) + (y * y)) / (width * width));
        double Ground(double x, double y) => plateau + (400 * Bump(x - 300, y + 200, 800)) - (150 * Bump(x + 900, y - 500, 500));
        var nodes = Grid(161, 161, 50, -4000, 0).ToArray();
        var terrain = new Terrain(
            new([.. nodes.Select(at => at.X)], [.. nodes.Select(at => at.Y)], [.. nodes.Select(at => Ground(at.X, at.Y))]),
                isTriangulated: true);
        double[] x = [300, 800, -900, -250, 2500], y = [-200, -350, 500, 200, 2000], z = [.. x.Zip(y, (a, b) => Ground(a, b) + clearance)];

        double[] plates = Relief.Of(terrain).AsPlates(new(x, y, z), [.. x.Select(_ => clearance)]);

        // Prisms 10 m wide from the plateau to the ground, with a station over the middle of one.
        var tops = Grid(801, 801, 10, -4000, 0).Select(at => at with { Z = terrain.ElevationAt(at.X, at.Y) }).ToArray();
        double Prisms(int i) => tops.Sum(at =>
            Face(at.X - x[i], at.Y - y[i], at.Z - z[i]) - Face(at.X - x[i], at.Y - y[i], plateau - z[i]));
        double[] expected =
            [.. z.Select((level, i) => (Plate * (plateau - (2 * Math.Max(0, plateau - level)))) + (Plate / Math.Tau * Prisms(i)))];
        Assert.That(plates.Select(plate => Plate * plate), Is.EqualTo(expected).Within(0.05));
    }

    [Test]
    public void A_ground_station_trusts_its_own_height_over_the_topography()
    {
        var level = new Relief((_, _) => 1000, spacing: 2000, reach: 9000);

        double[] plates = level.AsPlates(new([0, 9000], [0, 0], [1030, 970]), clearances: null);

        // A cone that is h high and 2000 m in radius pulls at its tip as a plate of h (1 − h / 2000) does.
        Assert.That(plates, Is.EqualTo([1029.55, 969.55]).Within(0.05));
        Assert.That(level.AsPlates(new([0, 9000], [0, 0], [1030, 1070]), clearances: null), Is.All.EqualTo(1000).Within(0.01));
    }

    [TestCase("lon,lat,z,gravity\n25,-26,0,3\n25.1,-26,0,4", "absolute gravity")]
    [TestCase("lon,lat,gravity\n25,-26,978000\n25.1,-26,978001", "elevations")]
    [TestCase("x,z,gravity\n0,0,978000\n100,0,978001", "--crs")]
    public void What_a_reduction_lacks_is_named(string table, string words) =>
        Assert.That(() => Load(File("Data", table), "Bouguer=2.67"), Throws.TypeOf<InputException>().With.Message.Contains(words));

    // The complex's western and eastern limbs are highs of some 60 mGal over a craton at −140.
    [Test]
    public void Bushveld_is_reduced_from_its_two_files()
    {
        ProblemDefinition problem = Load(
            $"Data={Repository.Shared("data/bushveld/bushveld-gravity.csv")}",
            $"Topography={Repository.Shared("data/bushveld/bushveld_topography.nc")}", "Bouguer=2.67");

        Assert.That(problem.Data.Order().ElementAt(problem.Data.Length / 2), Is.InRange(-140, -100));
        double[] corrections = [.. problem.Stations[2].Zip(problem.Reductions[^1].Values, (z, rock) => (Plate * z) - rock).Order()];
        Assert.That((corrections[0], corrections[corrections.Length / 2]), Is.EqualTo((0, 0.5)).Within(0.5));
    }

    /// <summary>The integral of 1 / r over a level square 10 m wide, whose middle lies at a place from the station.</summary>
    private static double Face(double x, double y, double z)
    {
        static double Corner(double x, double y, double z) =>
            (x * Math.Asinh(y / double.Hypot(x, z))) + (y * Math.Asinh(x / double.Hypot(y, z)))
            - (z == 0 ? 0 : z * Math.Atan(x * y / (z * Math.Sqrt((x * x) + (y * y) + (z * z)))));
        return (x * x) + (y * y) > 9e4 ? 100 / Math.Sqrt((x * x) + (y * y) + (z * z))
            : Corner(x + 5, y + 5, z) - Corner(x - 5, y + 5, z) - Corner(x + 5, y - 5, z) + Corner(x - 5, y - 5, z);
    }
}
