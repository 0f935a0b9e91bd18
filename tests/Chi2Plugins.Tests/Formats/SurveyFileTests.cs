using System.IO.Compression;
using System.Text;
using Chi2Plugins.Formats;
using Chi2Plugins.Tests.Problems;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class SurveyFileTests : Volumes
{
    private const string Profile = "Line 7\n\nDistance (km),Bouguer [µGal]\n0,500\n0.1,#N/A\n0.2,-250\n0.4,125";

    // Along the hypotenuse of a 3-4-5 triangle, each station 5 m to one side or the other.
    private const string Oblique = "easting,northing,g\n500176,6000243,4\n499996,6000003,1\n500064,6000077,2\n500124,6000157,3\n";

    [Test]
    public void Rows_with_missing_values_are_dropped_and_counted(
        [Values("NaN", "nan", "NA", "n/a", "*", "#N/A", "#DIV/0!", "-", "null", "-1e32")] string missing,
        [Values(",", " ", "\t")] string separator)
    {
        ProblemDefinition loaded = Load(File("Data", "x,g\n?,?\n0,1\n100,?\n?,7\n300,2\n".Replace("?", missing).Replace(",", separator)));

        Assert.That(new[] { loaded.Stations[0], loaded.Data }, Is.EqualTo(new double[][] { [0, 300], [1, 2] }));
        Assert.That(loaded.Warnings, Has.One.Contains(missing == "-" ? "2 of the 4 rows" : "3 of the 5 rows"));
    }

    [Test]
    public void A_dropped_row_takes_its_own_measured_direction_with_it()
    {
        ProblemDefinition loaded = Load(
            File("Data", "60 0 50000\n60 0 0\n3\n0 0 9 10 1 NaN 1\n50 0 9 20 2 5 1\n0 50 9 30 3 6 1\n"), "Grid=2x2x2");

        using var folder = new Scratch();
        loaded.DomainKnowledge.WritePredicted(folder.Folder, loaded, loaded.Data);

        Assert.That(System.IO.File.ReadLines(folder["predicted.obs"]).TakeLast(2), Is.EqualTo(["50 0 9 20 2 5 1", "0 50 9 30 3 6 1"]));
    }

    [Test]
    public void Workbooks_and_gzipped_text_read_as_plain_text_does([Values] bool isWorkbook)
    {
        using var scratch = new Scratch();
        System.IO.File.WriteAllBytes(scratch["survey"], isWorkbook ? Workbooks.Of("Notes\nYear,2024", Profile) : Gzip(Profile));
        ProblemDefinition loaded = Load("Data=" + scratch["survey"]);

        Assert.That(new[] { loaded.Stations[0], loaded.Data }, Is.EqualTo(new double[][] { [0, 200, 400], [0.5, -0.25, 0.125] }));
        Assert.That(loaded.Warnings, Has.Count.EqualTo(1).And.One.Contains("1 of the 4 rows"));
    }

    [TestCase("<row r='1000000000'><c r='A1000000000'><v>1</v></c></row>", 1, "more than a sheet can hold")]
    [TestCase("                                ", 4_300_000, "unpacks to more than")]
    public void A_huge_workbook_is_refused_before_it_is_read(string xml, int repeats, string cause)
    {
        using var scratch = new Scratch();
        System.IO.File.WriteAllBytes(scratch["t.xlsx"], Workbooks.FromXml(new StringBuilder().Insert(0, xml, repeats).ToString()));

        Assert.That(() => Table.Read(new FileInfo(scratch["t.xlsx"])), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [Test]
    public void Geosoft_lines_make_one_survey()
    {
        ProblemDefinition loaded = Load(
            File("Data", "/ XYZ EXPORT [01/02/2024]\n/\n/   X   Y  Elev  Bouguer\n/==== ==== ==== ====\n/\n//Flight 1\n//Date 2024/01/02\n"
                + "Line  10\n0 0 9 *\n0 0 9 1\n50 0 9 2\nTie 20\n0 50 9 3\n50 50 9 4\n"),
            "Grid=2x2x2");

        Assert.That(
            loaded.Stations.Append(loaded.Data), Is.EqualTo(new double[][] { [0, 50, 0, 50], [0, 0, 50, 50], [9, 9, 9, 9], [1, 2, 3, 4] }));
    }

    [TestCase("easting,northing,elevation\n499940,5999920,0\n500240,6000320,50\n")]
    [TestCase("499940 5999920 0\n500240 6000320 50\n")]
    [TestCase("distance,elevation\n-100,0\n400,50\n")]
    public void Eastings_and_northings_are_projected_with_their_topography(string topography)
    {
        ProblemDefinition loaded = Load(File("Data", Oblique), File("Topography", topography));

        Assert.That(loaded.Stations, Is.EqualTo(new double[][] { [300, 0, 100, 200], [40, 10, 20, 30] }).Within(1e-6));
        Assert.That(loaded.Warnings, Has.One.Contains(
            "azimuth 36.9°, with distance 0 at E 500000.0, N 6000000.0. The greatest offset from it is 5.0 m"));
    }

    [Test]
    public void A_line_due_north_runs_northwards_whichever_way_it_leans([Values(-1, 0, 1)] int lean) => Assert.That(
        Load(File("Data", $"x,y,g\n{5 + lean},900,1\n5,400,2\n{5 - lean},-100,3\n")).Stations[0],
        Is.EqualTo(new[] { 1000, 500, 0 }).Within(0.01));

    [TestCase(Oblique, "easting,z\n499940,0\n500240,50\n", "in different ways")]
    [TestCase("distance,g\n0,1\n100,2\n", "x,y,z\n0,0,0\n60,80,5\n", "in different ways")]
    [TestCase(Oblique, "x,y,z\n0,0,1\n0,90,1\n90,0,1\n90,90,1\n", "covers an area")]
    public void Topography_that_cannot_be_laid_along_the_profile_is_refused(string survey, string topography, string cause) => Assert.That(
        () => Load(File("Data", survey), File("Topography", topography)), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase("laguna-del-maule/LdM_grav_obs.grv", "Mesh", "laguna-del-maule/LdM_mesh.mesh", 191, -11.5534)]
    [TestCase("raglan/obs.mag", "Mesh", "raglan/mesh.msh", 1638, 42.9)]
    [TestCase("weardale/bott_bouguer.xg", "Topography", "weardale/Weardale_topography.xz", 521, 6.18)]
    [TestCase("weardale/bott_residual_bouguer.xg", "Topography", "weardale/Weardale_topography.xz", 521, -9.343)]
    public void Field_surveys_load_as_they_are(string survey, string key, string other, int count, double first)
    {
        ProblemDefinition loaded = Load("Data=" + Repository.Shared("data/" + survey), $"{key}={Repository.Shared("data/" + other)}");

        Assert.That((loaded.Data.Length, loaded.Data[0]), Is.EqualTo((count, first)));
    }

    [Test]
    public void The_published_Raglan_model_loads_on_its_mesh()
    {
        string model = Repository.Shared("data/raglan/maginv3d.sus");
        var mesh = new Mesh(
            [.. UbcMeshFile.ReadVolume(new FileInfo(Repository.Shared("data/raglan/mesh.msh")))
                .Select(edges => new Axis(new("m"), edges))]);

        Assert.That(
            ModelFile.Read(new FileInfo(model), mesh).Order(),
            Is.EqualTo(System.IO.File.ReadLines(model).Select(line => double.Parse(line, System.Globalization.CultureInfo.InvariantCulture))
                .Order()));
    }

    internal static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
