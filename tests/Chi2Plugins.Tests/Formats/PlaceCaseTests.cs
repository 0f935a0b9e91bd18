using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Tests.Problems;

namespace Chi2Plugins.Tests.Formats;

/// <summary>The files under Reference/files, whose places, units or blanks are easily misread.</summary>
[Inversions]
internal sealed class PlaceCaseTests : Volumes
{
    private static readonly string[] Small = ["DataUnit=mGal", "Grid=4x4x2"];

    [TestCase("compound-crs-vertical-unit/cmA.asc", 500_000, 501_000)]
    [TestCase("compound-crs-vertical-unit/wkt2c.nc", 500_000, 501_000)]
    [TestCase("compound-crs-vertical-unit/cmB.asc", 1_828_803.7, 1_829_718.1)]
    [TestCase("compound-crs-vertical-unit/cmB.nc", 1_828_803.7, 1_829_718.1)]
    [TestCase("geotiff-feet-by-epsg-code/ftc.tif", 1_828_803.7, 1_829_718.1)]
    [TestCase("geotiff-feet-by-epsg-code/ft11.tif", 1_828_803.7, 1_829_718.1)]
    [TestCase("gxf-labels/b.gxf", 500_000, 501_000)]
    [TestCase("gxf-labels/c.gxf", 500_000, 501_000)]
    [TestCase("netcdf-axis-order/turnsn.nc", 500_000, 501_000)]
    [TestCase("netcdf-axis-units/u_foot.nc", 500_000, 501_000)]
    [TestCase("netcdf-axis-units/u_US_survey_foot.nc", 500_000, 501_000)]
    [TestCase("netcdf-axis-units/u_kilometer.nc", 500_000, 501_000)]
    public void Eastings_are_in_metres(string file, double west, double east)
    {
        ProblemDefinition problem = Read(file, Small);

        Assert.That(Ends(problem.Stations[0]), Is.EqualTo((west, east)).Within(0.1));
        Assert.That(problem.Findings, Is.Empty);
    }

    [TestCase("geotiff-feet-by-epsg-code/clarke.tif", 914.4)]
    [TestCase("web-mercator/merc.tif", 1002.5)]
    public void A_map_is_as_wide_as_its_ground(string file, double width) =>
        Assert.That(Read(file, Small).Stations[0] is var x ? x.Max() - x.Min() : 0, Is.EqualTo(width).Within(0.3).Percent);

    [Test]
    public void A_topography_that_states_no_system_is_redrawn_with_its_survey()
    {
        (double[] x, double[] y, _) = GridFile.TryRead(new(Case("web-mercator/merc.tif")), null).Nodes();
        string slope = File("Topography", "x y z\n" + Rows(x.Zip(y, (east, north) => (east, north, (east - x.Min()) / 10))));

        ProblemDefinition problem = Read("web-mercator/merc.tif", [.. Small, slope]);

        Assert.That(problem.Stations[2], Is.EqualTo(x.Select(east => (east - x.Min()) / 10)).Within(1e-3));
        Assert.That(Codes(problem), Is.EqualTo(["map-scale"]));
    }

    [TestCase("elevations-in-feet/g_comp.tif")]
    [TestCase("elevations-in-feet/g_foot.tif")]
    [TestCase("elevations-in-feet/g_us.tif")]
    [TestCase("elevations-in-feet/gr_US_survey_foot.nc")]
    [TestCase("ers-band-units/e5.ers")]
    public void Elevations_have_a_unit_of_their_own(string file)
    {
        ProblemDefinition problem = Read("elevations-in-feet/c.tif", [.. Small, $"Topography={Case(file)}"]);

        Assert.That(Ends(problem.Stations[2]), Is.EqualTo((915.4, 944.9)).Within(0.1));
        Assert.That(problem.Findings, Is.Empty);
        Assert.That(Fact(problem, "Topography"), Does.StartWith(Path.GetFileName(file)).And.EndWith("as elevation in ft"));
    }

    [Test]
    public void The_unit_of_an_ER_Mapper_band_is_that_of_its_values() => Assert.That(
        () => Read("ers-band-units/e6.ers"), Throws.TypeOf<InputException>().With.Message.Contains("--field"));

    [TestCase("geotiff-sound-but-misread/mask.tif", 297)]
    [TestCase("geotiff-sound-but-misread/p2d.tif", 297)]
    [TestCase("geotiff-sound-but-misread/u12.tif", 378)]
    [TestCase("geotiff-sparse/sp16.tif", 288, 64)]
    [TestCase("geotiff-sparse/sparse.tif", 297)]
    [TestCase("geotiff-sparse/sparsez.tif", 297)]
    [TestCase("netcdf-missing-and-unsigned/vr3.nc", 377)]
    [TestCase("netcdf-missing-and-unsigned/mv3.nc", 376)]
    [TestCase("netcdf-missing-and-unsigned/uns3.nc", 378)]
    [TestCase("netcdf-missing-and-unsigned/ush.nc", 210, 33 / 64.0)]
    public void Blanks_are_left_out_and_the_rest_unpacked(string file, int nodes, double peak = 1)
    {
        double[] data = Read(file, Small).Data;

        Assert.That(data, Has.Length.EqualTo(nodes).And.All.InRange(0.03, peak));
        Assert.That(data.Max(), Is.EqualTo(peak));
    }

    [Test]
    public void A_chunk_counts_whole_against_the_limit() => Assert.That(
        Chi2.Run("invert", Case("hdf5-chunk-past-limit/chunk.mat"), "--sigma", "1", "--dry-run").Error, Does.Contain("unpack to 373 MiB"));

    [Test]
    public void A_void_in_a_topography_is_no_shaft()
    {
        JsonNode result = Invert("dem-void/gravity.tif", "--sigma", "0.02", "--topography", Case("dem-void/dem.tif"), "--cell", "200");

        Assert.That((double)result["bodies"][0]["x"], Is.EqualTo(501_000).Within(100));
        Assert.That((double)result["bodies"][0]["peak"], Is.InRange(0.1, 3));
        Assert.That(result["warnings"].ToJsonString(), Does.Contain("dem.tif holds -32768"));
    }

    [TestCase("70.51200 W", -70.512)]
    [TestCase("-70.512°", -70.512)]
    [TestCase("70°30′43.2″W", -70.512)]
    [TestCase("S 36 3 39,6", -36.061)]
    [TestCase("36d3.66'N", 36.061)]
    [TestCase("36d3m39.6s", 36.061)]
    [TestCase("-0:30:00", -0.5)]
    [TestCase("70 75 W", null)]
    [TestCase("west", null)]
    [TestCase("12 NE", null)]
    public void Degrees_are_read_as_people_write_them(string text, double? degrees) =>
        Assert.That(Angles.Parse(text), degrees is null ? Is.Null : Is.EqualTo(degrees).Within(1e-9));

    // PROJ puts the source at E 364449, N 6008792 in zone 19S.
    [Test]
    public void A_table_in_degrees_with_letters_is_a_map()
    {
        JsonNode body = Invert("degrees-with-letters/survey.csv", "--cell", "130")["bodies"][0];

        Assert.That(((double)body["x"], (double)body["y"]), Is.EqualTo((364_449, 6_008_792)).Within(100));
    }

    [Test]
    public void Degrees_that_cannot_be_read_are_refused_by_their_column() => Assert.That(
        () => Load(File("Data", "station,longitude,latitude,gravity\n1,far west,far south,1\n2,west,south,2\n3,east,north,1")),
        Throws.TypeOf<InputException>().With.Message.Contains("(longitude)"));

    [Test]
    public void A_profile_along_one_northing_runs_east() => Assert.That(
        Fact(Read("due-east-profile/line.csv", "Field=50000", "Inclination=60", "Declination=30", "Height=2"), "Azimuth"),
            Does.Contain(" 90°"));

    // East of the South Pole's meridian of 0, the meridians run from the pole at their own longitude from grid north.
    [Test]
    public void A_map_that_is_turned_gives_the_declination_to_use()
    {
        ProblemDefinition problem = Read("grid-north/polar.tif", "DataUnit=nT", "Field=55000", "Inclination=-72", "Declination=-90");

        Assert.That(
            problem.Findings.Single(finding => finding.Code == "grid-north").Message, Does.Contain("93.8° east").And.Contain("give 3.8"));
        Assert.That(Fact(problem, "Signs"), Does.Contain("grid north"));
    }

    [TestCase("scalar-height.nc")]
    [TestCase("upward.nc")]
    public void A_grid_may_state_its_own_height(string file)
    {
        ProblemDefinition problem = Read($"grid-own-height/{file}", "Cell=200");

        Assert.That(problem.Stations[2], Is.All.EqualTo(500));
        Assert.That(problem.Mesh.Axes[2].Edges[0], Is.Zero);
        Assert.That(Codes(problem), Is.EqualTo(["height-guessed"]));
    }

    [TestCase("rtp.csv", "--field 50000 90 0")]
    [TestCase("bz.csv", "MeasuredInclination")]
    public void A_title_that_is_not_the_total_field_is_named(string file, string advice) => Assert.That(
        Read($"magnetic-titles/{file}", "Field=50000", "Inclination=-30", "Declination=0", "Azimuth=0", "Height=2").Findings,
        Has.One.Matches<Finding>(finding => finding.Code == "not-total-field" && finding.Message.Contains(advice)));

    [TestCase("control.csv", "-30")]
    [TestCase("rtp.csv", "90")]
    [TestCase("bz.csv", "-30", "--set", "Problem:MeasuredInclination=90")]
    public void Following_that_advice_finds_the_cylinder(string file, string inclination, params string[] more)
    {
        JsonNode result =
            Invert($"magnetic-titles/{file}", ["--field", "50000", inclination, "0", "--azimuth", "0", "--height", "2", .. more]);

        Assert.That(((double)result["bodies"][0]["x"], (double)result["bodies"][0]["z"]), Is.EqualTo((400, -90)).Within(20));
        Assert.That(result["findings"].ToJsonString(), Does.Not.Contain("not-total-field"));
    }

    [Test]
    public void A_derivative_is_magnetic_and_doubted([Values("mag_gradient", "TMI_AS", "tmi_z", "TMI_1VD")] string title) => Assert.That(
        Codes(Load(File("Data", $"x,{title}\n0,1\n10,3\n20,2"), "Field=50000", "Inclination=60", "Declination=0", "Azimuth=0", "Height=2")),
        Is.EqualTo(["not-total-field"]));

    [TestCase("GPSALT RADALT", "380 80", 380, 300)]
    [TestCase("height_orthometric_m clearance", "380 80", 380, 300)]
    [TestCase("elevation gps_height_ft DEM", "300 1000 240", 304.8, 240)]
    [TestCase("radar_alt dtm", "80 300", 380, 300)]
    [TestCase("height_agl", "80", 80, 0)]
    public void An_airborne_file_places_its_sensor_and_its_ground(string titles, string heights, double sensor, double ground)
    {
        string rows = Rows(Grid(5, 5, 100, 0, z: 7), heights);

        ProblemDefinition problem = Load(File("Data", $"x y tmi {titles}\n{rows}"), "Field=50000", "Inclination=60", "Declination=0");

        Assert.That(problem.Stations[2], Is.All.EqualTo(sensor).Within(1e-9));
        Assert.That(problem.Mesh.Axes[2].Edges[0], Is.EqualTo(ground).Within(1e-9));
        Assert.That(problem.Findings, Is.Empty);
    }

    [TestCase("collar.csv", "column 4 (basement_depth) as the bedrock's depth in m; not column 1 (name), column 3 (elevation)")]
    [TestCase("stopped.csv", "column 3 (hit_bedrock) as whether")]
    [TestCase("control.csv", "column 4 (depth_to_bedrock) as")]
    public void Wells_are_read_by_their_titles_and_listed(string file, string taken)
    {
        using var folder = new Scratch();
        JsonNode result = Chi2.Run("invert", Case("wells-columns/survey.csv"), "--problem", "basin2d", "--contrast", "-0.4", "--wells",
            Case($"wells-columns/{file}"), "--json", "--out", folder.Folder).Json;

        Assert.That(Repository.Column(folder["model.csv"], "value").Max(), Is.EqualTo(1200).Within(5).Percent);
        Assert.That((string)result["facts"]["Wells"], Does.StartWith(file).And.Contain(taken));
        Assert.That((string)result["facts"]["Files"], Does.Contain("survey.csv as Problem:Data").And.Contain($"{file} as Problem:Wells"));
    }

    [Test]
    public void A_window_is_cut_before_its_zone_is_chosen([Values("wide.nc", "aus.nc")] string file)
    {
        ProblemDefinition problem = Read($"window-after-projection/{file}", [.. Small, .. Window("115 117 -36 -34")]);

        Assert.That(Fact(problem, "Projection"), Does.Contain("zone 50S"));
        Assert.That(problem.Findings, Is.Empty);
    }

    [Test]
    public void A_survey_too_wide_for_its_zone_says_so() =>
        Assert.That(Codes(Read("window-after-projection/wide.nc", Small)), Does.Contain("map-scale"));

    [TestCase("east360.nc", "-115.012 -114.99 35.992 36.01", "244.988 245.01 35.992 36.01")]
    [TestCase("antimeridian.nc", "179.988 -179.99 -17.008 -16.99", "179.988 180.01 -17.008 -16.99")]
    public void A_window_wraps_in_longitude(string file, string window, string same)
    {
        double[] data = Read($"window-longitudes/{file}", [.. Small, .. Window(window)]).Data;

        Assert.That(data, Is.EqualTo(Read($"window-longitudes/{file}", [.. Small, .. Window(same)]).Data));
        Assert.That(data, Has.Length.LessThan(Read($"window-longitudes/{file}", Small).Data.Length));
    }

    [Test]
    public void Data_may_come_as_a_picture([Values("picture.npy", "picture.csv")] string file) => Assert.That(
        (int)Invert($"shape-data-as-picture/{file}", "--matrix", Case("shape-data-as-picture/G.mtx"), "--shape", "24x14", "--sigma", "0.01",
            "--dry-run")["data"],
        Is.EqualTo(336));

    [TestCase("PROJCS[\"Odd\",PROJECTION[\"Bonne\"],UNIT[\"foot\",0.3048]]", 0.3048)]
    [TestCase("Projection STATEPLANE\nUnits FEET", 1)]
    [TestCase("EPSG:999999", 1)]
    public void A_system_that_is_not_understood_is_never_taken_in_silence(string text, double metres)
    {
        string data = File("Data", "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 100\n1 2 3 4");
        System.IO.File.WriteAllText(Path.ChangeExtension(data["Data=".Length..], ".prj"), text);

        ProblemDefinition problem = Load([data, .. Small]), told = Load([data, .. Small, "Crs=EPSG:32611"]);

        Assert.That((problem.Stations[0].Max(), Codes(problem).Single()), Is.EqualTo((100 * metres, "unknown-projection")));
        Assert.That(Fact(told, "Projection"), Does.Contain("zone 11N"));
    }

    [Test]
    public void An_unknown_crs_is_refused() => Assert.That(
        () => Read("gxf-labels/b.gxf", "Crs=MGA54"), Throws.TypeOf<InputException>().With.Message.Contains("EPSG:28354"));

    [Test]
    public void Joined_surveys_share_the_plane_of_the_first()
    {
        using var folder = new Scratch();
        string Survey(string name, double west) => folder.Write(name, "lon lat gravity\n"
            + Rows(Grid(5, 5, 0.002, 0, 0).Select((at, i) => (west + at.X, 10 + at.Y, 1.0 + (i % 3))))).FullName;

        _ = Chi2.Run("invert", Survey("a.csv", 5.991), Survey("b.csv", 6.001), "--grid", "4x4x2", "--sigma", "0.5", "--json", "--out",
            folder["out"]).Json;

        Assert.That(Ends(Repository.Column(folder["out/model.csv"], "x")) is var (first, last) ? last - first : 0, Is.LessThan(2000));
    }

    private static string Case(string file) => Repository.Reference($"files/{file}");

    private static ProblemDefinition Read(string file, params string[] options) => Load([$"Data={Case(file)}", .. options]);

    private static JsonNode Invert(string file, params string[] flags)
    {
        using var folder = new Scratch();
        return Chi2.Run(["invert", Case(file), .. flags, "--json", "--out", folder.Folder]).Json;
    }

    private static IEnumerable<string> Window(string ends) => ends.Split(' ').Select((end, i) => $"Window:{i}={end}");

    private static (double, double) Ends(double[] values) => (values.Min(), values.Max());

    private static string[] Codes(ProblemDefinition problem) => [.. problem.Findings.Select(finding => finding.Code)];

    private static string Fact(ProblemDefinition problem, string title) => problem.Facts.Single(fact => fact.Key == title).Value;
}
