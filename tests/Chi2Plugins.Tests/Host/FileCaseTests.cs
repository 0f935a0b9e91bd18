using System.Text.Json.Nodes;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Tests.Host;

/// <summary>Files that were once read as something that they are not.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
internal sealed class FileCaseTests : IDisposable
{
    private static readonly string Profile = Path.Combine(Repository.Root, "examples", "profile.csv");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_column_of_times_is_not_the_data()
    {
        JsonNode result = Run("time-column-as-data", "invert decay.csv --matrix K.csv").Json;

        Assert.That(Column("model.csv", "value").Sum(), Is.EqualTo(4.23).Within(5).Percent);
        Assert.That((string)result["facts"]["Columns"], Is.EqualTo("column 2 (signal) as the data"));
    }

    [TestCase("time-column-as-data", "invert two.csv --matrix K.csv", "column 1 (run1), column 2 (run2)")]
    [TestCase("time-column-as-data", "invert complex.txt --matrix K.csv", "complex")]
    [TestCase("unknown-title-as-gravity", "invert mag.csv --grid 12x12x6", "--field")]
    [TestCase("unknown-title-as-gravity", "invert mag.csv --problem gravity3d", "holds the magnetic field")]
    public void A_file_that_is_something_else_is_refused(string name, string command, string words)
    {
        Outcome outcome = Run(name, command);

        Assert.That((outcome.ExitCode, outcome.Error.Contains(words)), Is.EqualTo((2, true)), outcome.Error);
    }

    [Test]
    public void Four_corners_give_the_same_plane_as_many_points()
    {
        const string Command = "forward s_m100.den --mesh s.msh --stations s.loc --topography ";

        Assert.That(Predict("sparse-topography", Command + "s.topo"),
            Is.EqualTo(Predict("sparse-topography", Command + "s_dense.topo")).Within(1e-9));
    }

    [Test]
    public void The_count_of_a_UBC_topography_is_no_point_of_the_ground()
    {
        File.WriteAllText(scratch["s.csv"], "x,g\n5,1\n250,2\n400,1");
        _ = Run("ubc-2d", $"invert {scratch["s.csv"]} --topography t2slope.dat --sigma 0.1").Json;

        Assert.That(Column("predicted.csv", "z"), Is.EqualTo([0.4, 20, 32]).Within(1e-9));
    }

    [Test]
    public void A_UBC_mesh_hangs_from_its_topography_and_one_far_under_the_ground_is_pointed_out()
    {
        File.WriteAllText(scratch["plain.csv"], "x,z\n0,100\n500,100");
        _ = Run("ubc-2d", $"invert {Profile} --mesh m2.msh --topography t2.dat").Json;

        Assert.That(Column("model.csv", "z").Max(), Is.EqualTo(87.5));
        Assert.That(Run("ubc-2d", $"invert {Profile} --mesh m2.msh --topography {scratch["plain.csv"]}").Error,
            Does.Contain("100 m under the lowest ground"));
    }

    [Test]
    public void A_UBC_section_model_has_its_rows_from_the_top()
    {
        double[] predicted = Predict("ubc-2d", $"forward m2.den --mesh m2.msh --stations {Profile}");

        // Each depth holds a thin strip, which subtends an angle.
        IEnumerable<double> strips = Column("predicted.csv", "x").Select(x => 2 * 6.6743e-3 * 25 * Enumerable.Range(0, 1000)
            .Select(i => 25 + (0.025 * (i + 0.5))).Average(depth => Math.Atan((300 - x) / depth) - Math.Atan((200 - x) / depth)));
        Assert.That(predicted, Is.EqualTo(strips).Within(1e-6));
    }

    [Test]
    public void Any_mark_of_air_gives_the_same_data([Values("air_m9.den", "air_nan.den")] string model) => Assert.That(
        Predict("ubc-air", $"forward {model} --mesh a.msh --stations a.loc"),
        Is.EqualTo(Predict("ubc-air", "forward air_m100.den --mesh a.msh --stations a.loc")).And.All.InRange(0.005, 0.02));

    [Test]
    public void At_the_centre_of_a_cube_the_field_is_a_third_of_its_magnetization_reversed() => Assert.That(
        Predict("borehole-magnetics", "forward cube.sus --mesh cube.msh --stations hole.loc --topography flat.topo")[0],
        Is.EqualTo(-0.01 * 50_000 / 3).Within(1e-6));

    [Test]
    public void Percentages_are_those_that_the_sheet_shows([Values("pct", "pct_pad", "pct_acc", "pct_lit")] string name)
    {
        _ = Run("workbooks", $"invert {name}.xlsx --grid 20x4").Json;

        Assert.That(Column("predicted.csv", "sigma"),
            Is.EqualTo(Column("predicted.csv", "observed").Select(datum => 0.05 * Math.Abs(datum))).Within(1e-9));
    }

    [TestCase("strict.xlsx", "plain.xlsx", "20x4")]
    [TestCase("special.xyz", "ok.xyz", "6x6x3")]
    public void A_rarer_form_is_read_as_the_usual_one(string rare, string usual, string grid) =>
        Assert.That(Predict("workbooks", $"invert {rare} --grid {grid}"),
            Is.EqualTo(Predict("workbooks", $"invert {usual} --grid {grid}")));

    [Test]
    public void MAT_v73_gives_its_full_and_sparse_arrays()
    {
        var file = new FileInfo(Repository.Reference("arrays/v73.mat"));
        static Dictionary<string, double[]> Read(FileInfo file) =>
            ArrayFile.TryList(file)?.ToDictionary(array => $"{array}", array => array.ReadValues());

        Assert.That(Read(file), Is.EquivalentTo(new Dictionary<string, double[]>
        {
            ["G (2 × 3)"] = [1, 4, 2, 5, 3, 6],
            ["d (2 × 1)"] = [5, -6],
            ["S (2 × 3)"] = [0, 7, 0, 0, 8, 0],
        }));
        Mutations.Check(File.ReadAllBytes(file.FullName), mutant => Read(mutant), count: 100);
    }

    [Test]
    public void Absolute_gravity_is_refused_unless_its_level_is_taken_out()
    {
        File.WriteAllLines(
            scratch["s.csv"], ["x,g", .. Enumerable.Range(0, 20).Select(i => $"{50 * i},{979_800 + (i is > 7 and < 12 ? 1 : 0)}")]);

        Assert.That(Run("ubc-2d", $"invert {scratch["s.csv"]}").ExitCode, Is.EqualTo(2));
        Assert.That(Run("ubc-2d", $"invert {scratch["s.csv"]} --regional 0").ExitCode, Is.Zero);
    }

    [Test]
    public void Clear_Lake_has_the_same_light_body_from_its_degrees_as_from_its_metres()
    {
        string file = Repository.Shared("data/clear-lake/groundGrav_Combined_zEllipsoid_Full.csv");
        (JsonNode Body, double[] X, double[] Y) Invert(string x, string y)
        {
            JsonNode result = Run("ubc-2d", $"invert {file} --column ISO --data-unit mGal --sigma 2 --grid "
                + $"20x30x8 --bounds -0.3 0.3 --set Problem:XColumn={x} --set Problem:YColumn={y}").Json;
            return (result["bodies"].AsArray().First(body => (double)body["peak"] < 0),
                Column("predicted.csv", "x"), Column("predicted.csv", "y"));
        }

        var (degrees, metres) = (Invert("lonWGS84", "latWGS84"), Invert("xWGS84_UTM10N", "yWGS84_UTM10N"));

        Assert.That(new[] { degrees.X, degrees.Y }, Is.EqualTo(new[] { metres.X, metres.Y }).Within(1));
        Assert.That("xyz".Select(axis => (double)degrees.Body[$"{axis}"] - (double)metres.Body[$"{axis}"]), Is.All.InRange(-200, 200));
    }

    [Test]
    public void The_magnetic_profile_has_one_shallow_body_near_station_12()
    {
        string file = Repository.Shared("data/magnetic-profile/Lab1_monday_TA.csv");

        JsonNode result = Run("ubc-2d", $"invert {file} --field 54450 70.2 16.6 --azimuth 90 --height 1.9").Json;

        JsonNode body = result["bodies"][0];
        Assert.That((string)result["problem"], Is.EqualTo("magnetic2d"));
        Assert.That((double)body["x"], Is.InRange(11, 13));
        Assert.That((double)body["z"], Is.InRange(-2, 0));
        Assert.That((double)body["share"], Is.GreaterThan(2.0 / 3));
    }

    private double[] Column(string file, string name) => Repository.Column(scratch[$"out/{file}"], name);

    private double[] Predict(string name, string command)
    {
        _ = Run(name, command).Json;
        return Column("predicted.csv", "predicted");
    }

    private Outcome Run(string name, string command) => Chi2.Run([
        .. command.Split(' ').Select(word => Repository.Reference($"cases/{name}/{word}") is var path && File.Exists(path) ? path : word),
        "--json", "--out", scratch["out"]]);
}
