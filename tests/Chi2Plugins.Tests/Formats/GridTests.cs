using Chi2Plugins.Formats;
using Chi2Plugins.Tests.Problems;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class GridTests : Volumes
{
    private static readonly string[] Written =
        ["text.grd", "six.grd", "seven.grd", "esri.asc", "mapper.ers", "mapper", "classic.nc",
            "four.nc", "strips.tif", "tiles.tif", "packed.tif"];

    [Test]
    public void A_grid_written_by_GDAL_gives_the_problem_of_its_table([ValueSource(nameof(Written))] string name)
    {
        ProblemDefinition table = Load($"Data={Repository.Reference("grids/table.csv")}", "Grid=6x6x3");
        ProblemDefinition grid = Load($"Data={Repository.Reference($"grids/{name}")}", "Grid=6x6x3", "DataUnit=mGal");

        Assert.That(grid.Data, Is.EqualTo(table.Data).Within(1e-6));
        Assert.That(grid.Stations, Is.EqualTo(table.Stations).Within(1e-6));
        Assert.That(grid.Findings, Is.Empty);
        Assert.That(grid.Facts.Any(fact => fact.Value.Contains("11N")), Is.EqualTo(!name.EndsWith(".grd", StringComparison.Ordinal)));
    }

    [Test]
    public void A_text_grid_may_be_in_UTF_16([Values("text.grd", "esri.asc")] string name, [Values("utf-16", "utf-16BE")] string encoding)
    {
        using var folder = new Scratch();
        var plain = new FileInfo(Repository.Reference($"grids/{name}"));
        System.IO.File.WriteAllText(folder[name], System.IO.File.ReadAllText(plain.FullName), System.Text.Encoding.GetEncoding(encoding));

        Assert.That(GridFile.TryRead(new FileInfo(folder[name]), null).Values, Is.EqualTo(GridFile.TryRead(plain, null).Values));
    }

    [Test]
    public void A_damaged_grid_is_read_or_refused(
        [Values("text.grd", "six.grd", "seven.grd", "esri.asc", "classic.nc", "four.nc", "tiles.tif", "packed.tif")] string name) =>
        Mutations.Check(System.IO.File.ReadAllBytes(Repository.Reference($"grids/{name}")), ReadAsGround, count: 150);

    [Test]
    public void A_damaged_Geosoft_grid_is_read_or_refused([Values("om_float.grd", "om_compress.grd")] string name) =>
        Mutations.Check(System.IO.File.ReadAllBytes(Repository.Shared($"data/geosoft-grid/{name}")), ReadAsGround, count: 150);

    [Test]
    public void A_damaged_GXF_is_read_or_refused([Values("#GRID\n1 2 3\n4 5 6", "#GTYPE\n2\n#GRID\n%&\"\"%(%'\n!!&%")] string body) =>
        Mutations.Check($"#POINTS\n3\n#ROWS\n2\n#SENSE\n-2\n#TRANSFORM\n2,1,m\n#UNIT_LENGTH\nkm,1000\n#ROTATION\n30\n{body}\n",
            ReadAsGround);

    [Test]
    public void A_damaged_projection_is_read_or_refused() => Mutations.Check(
        System.IO.File.ReadAllText(Repository.Reference("files/compound-crs-vertical-unit/cmB.prj")),
        file =>
        {
            var grid = new FileInfo(Path.Combine(file.DirectoryName, "grid.asc"));
            System.IO.File.Copy(Repository.Reference("files/compound-crs-vertical-unit/cmB.asc"), grid.FullName, overwrite: true);
            file.CopyTo(Path.ChangeExtension(grid.FullName, ".prj"), overwrite: true);
            ReadAsGround(grid);
        });

    [Test]
    public void A_damaged_ER_Mapper_header_is_read_or_refused() => Mutations.Check(
        System.IO.File.ReadAllText(Repository.Reference("grids/mapper.ers")).Replace("DataType", "DataFile = \"values\"\nDataType"),
        file =>
        {
            System.IO.File.Copy(Repository.Reference("grids/mapper"), Path.Combine(file.DirectoryName, "values"), overwrite: true);
            ReadAsGround(file);
        });

    // The grid is 1 2 3 along its southern row and 4 5 6 along its northern one.
    [TestCase(1, 3, "1 2 3 4 5 6")]
    [TestCase(-1, 2, "1 4 2 5 3 6")]
    [TestCase(2, 2, "4 1 5 2 6 3")]
    [TestCase(-2, 3, "4 5 6 1 2 3")]
    [TestCase(3, 3, "6 5 4 3 2 1")]
    [TestCase(-3, 2, "6 3 5 2 4 1")]
    [TestCase(4, 2, "3 6 2 5 1 4")]
    [TestCase(-4, 3, "3 2 1 6 5 4")]
    public void Every_sense_of_a_GXF_gives_the_same_nodes(int sense, int points, string values)
    {
        var (x, y, read) = Text($"#POINTS\n{points}\n#ROWS\n{6 / points}\n#SENSE\n{sense}\n#XORIGIN\n10\n#GRID\n{values}").Nodes();

        Assert.That(new[] { x, y, read }, Is.EqualTo(new double[][] { [10, 11, 12, 10, 11, 12], [0, 0, 0, 1, 1, 1], [1, 2, 3, 4, 5, 6] }));
    }

    [Test]
    public void A_GXF_may_be_compressed_scaled_and_turned()
    {
        var (x, y, values) = Text("#POINTS\n3\n#ROWS\n2\n#ROTATION\n90\n#TRANSFORM\n2 1\n#GTYPE\n2\n#GRID\n%&\"\"%(%'\n!!&%\n").Nodes();

        Assert.That(
            new[] { x, y, values }, Is.EqualTo(new double[][] { [0, 0, 0, -1, -1], [0, 1, 2, 0, 2], [3, 5, 5, 5, 181] }).Within(1e-12));
    }

    [TestCase("om_float.grd")]
    [TestCase("om_compress.grd")]
    public void A_Geosoft_grid_equals_its_NetCDF_copy(string name)
    {
        var (grid, expected) = (Shared($"geosoft-grid/{name}").Nodes(), Shared("geosoft-grid/om_expected.nc").Nodes());

        Assert.That(new[] { grid.X, grid.Y, grid.Values }, Is.EqualTo(new[] { expected.X, expected.Y, expected.Values }).Within(1e-5));
        Assert.That(grid.Values, Has.Length.EqualTo(1795));
    }

    // The maker of the ER Mapper copy left its rows running from the south, against the format, so only their order is compared.
    [Test]
    public void The_two_Queensland_files_hold_the_same_values() => Assert.That(
        Shared("queensland/GravitySmall.ers").Values, Is.EqualTo(Shared("queensland/GravitySmall.nc").Values).And.Length.EqualTo(169));

    [TestCase("canobie/FSF_gD_2P67_final.ERS", 114_680, "EPSG:7854", "DataUnit=gu")]
    [TestCase("queensland/GravitySmall.nc", 169, "zone 54S", "DataUnit=gu")]
    [TestCase("queensland/GravitySmall.ers", 169, "zone 54S")]
    [TestCase("juquia/JUQUIA_MAG.gxf", 3074, "in nT", "LengthUnit=km", "Field=23000", "Inclination=-35", "Declination=-20")]
    public void A_public_grid_loads_as_it_is(string path, int nodes, string fact, params string[] options)
    {
        ProblemDefinition problem = Load([$"Data={Repository.Shared($"data/{path}")}", "Grid=8x8x2", "Average=false", .. options]);

        Assert.That(problem.Data, Has.Length.EqualTo(nodes));
        Assert.That(problem.Facts.Select(each => each.Value), Has.Some.Contains(fact));
    }

    [Test]
    public void Topography_in_degrees_lies_under_a_survey_in_degrees()
    {
        string survey = File("Data", "lon,lat,gravity\n28,-25.7,1\n28.4,-25.7,2\n28,-25.3,1\n28.4,-25.3,3\n28.2,-25.5,2\n28.1,-25.4,2");

        ProblemDefinition problem = Load(survey, "Grid=4x4x4", $"Topography={Repository.Shared("data/bushveld/bushveld_topography.nc")}");

        // The land around Pretoria lies between 1,000 and 1,600 m.
        Assert.That(problem.Stations[2], Is.All.InRange(1000, 1600));
        Assert.That(problem.Findings.Select(finding => finding.Code), Has.None.AnyOf("stations-beyond-topography", "projections-differ"));
    }

    [TestCase("!CBD....", "Geosoft database")]
    [TestCase("EHFA_HEADER_TAG", "ERDAS")]
    [TestCase("SQLite format 3", "GeoPackage")]
    public void A_known_format_that_is_not_read_is_refused_by_name(string head, string name) =>
        Assert.That(() => Load(File("Data", head + "\0\0\n")), Throws.TypeOf<InputException>().With.Message.Contains(name));

    [Test]
    public void A_header_that_declares_too_much_is_refused_before_anything_is_allocated() => Assert.That(
        () => Text("ncols 40000000\nnrows 40000000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1"),
            Throws.TypeOf<InputException>().With.Message.Contains("nodes"));

    [Test]
    public void A_model_is_written_as_NetCDF_with_its_projection()
    {
        using var folder = new Scratch();
        _ = Chi2.Run("invert", Repository.Reference("grids/strips.tif"), "--problem", "basin3d", "--contrast", "0.3", "--grid", "7x6",
            "--sigma", "0.05", "--json", "--out", folder.Folder).Json;

        Grid floor = GridFile.TryRead(new FileInfo(folder["model.nc"]), "floor");

        Assert.That(floor.Nodes().X, Is.EqualTo(Repository.Column(folder["model.csv"], "x")).Within(1e-3));
        Assert.That(floor.Values, Is.EqualTo(Repository.Column(folder["model.csv"], "floor")).Within(1e-3));
        Assert.That(floor.System.Code, Is.EqualTo(32611));
    }

    // From PROJ's proj +proj=utm.
    [TestCase(5.9, 60, 31, 661720.751, 6654956.720)]
    [TestCase(-70.5, -33.2, 19, 360186.800, 6325538.419)]
    [TestCase(-179.5, -41, 60, 794381.147, 5455340.120)]
    public void The_projection_agrees_with_PROJ(double longitude, double latitude, int zone, double easting, double northing) =>
        Assert.That(
            new Projector(CoordinateSystem.Utm(zone, latitude < 0).Map).Project(new(longitude, latitude)),
            Is.EqualTo((easting, northing)).Within(0.002));

    [Test]
    public void A_survey_across_the_date_line_has_one_zone() =>
        Assert.That(MapFrame.Lay(new([179, -179.8], [-17, -16], CoordinateSystem.LongitudeAndLatitude), new("a"), null).System.Code,
            Is.EqualTo(32760));

    private static void ReadAsGround(FileInfo file) =>
        Assert.That(Survey.ReadMapTopography(file, new Geophysics.BasinOptions()).Z.All(double.IsFinite));

    private static Grid Shared(string path) => GridFile.TryRead(new FileInfo(Repository.Shared($"data/{path}")), null);

    private Grid Text(string text) => GridFile.TryRead(new FileInfo(File("Data", text)["Data=".Length..]), null);
}
