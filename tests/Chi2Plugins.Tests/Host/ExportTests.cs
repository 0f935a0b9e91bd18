using System.Globalization;
using System.Text.Json.Nodes;
using Chi2Plugins.Interpreters;
using Chi2Plugins.Tests.Reports;

namespace Chi2Plugins.Tests.Host;

/// <summary>The files for other programs, and the depths of bodies.</summary>
[WholeSystem]
internal sealed class ExportTests
{
    [Test]
    public void A_surface_is_closed_and_holds_the_volume_of_its_core([Range(1, 12)] int seed)
    {
        var random = new Random(seed);
        Axis Uneven(int way) => new(new("Length", "m"), [.. Enumerable.Range(0, 9).Select(i => 7e6 + (way * 40 * (i + (0.05 * i * i))))]);
        var mesh = new Mesh([Uneven(1), Uneven(1), Uneven(-1)]);
        double[] model = Pages.Series(mesh.Count, _ => Math.Pow(random.NextDouble(), seed) * (seed % 2 == 0 ? 1 : -1));
        BuriedBody[] bodies = [.. BodyFinder.Segment(mesh, model).Select(cells => BuriedBody.Measure(mesh, model, cells))];

        double[] volumes = VolumesIn(BodySurface.ToObj(mesh, model, bodies));

        Assert.That(volumes, Is.EqualTo(bodies.Select(body => body.Core.Sum(cell => BuriedBody.Volume(mesh, cell)))).Within(15).Percent);
    }

    // A point mass of 1e8 t lies 400 m under E 501000, N 4001300, and the ground rises eastwards from 200 m.
    [Test]
    public void A_body_under_a_slope_has_a_depth_a_surface_and_slices_that_GDAL_places([Values("EPSG:32611", "EPSG:3577")] string code)
    {
        using var folder = new Scratch();
        double south = code == "EPSG:3577" ? -8e6 : 0;
        static double Ground(double x) => 200 + ((x - 500_000) / 10);
        IEnumerable<string> rows =
            from i in Enumerable.Range(0, 195)
            let at = (X: 499_700.0 + (200 * (i % 15)), Y: 4_000_400.0 + (200 * (i / 15)))
            let up = Ground(at.X) + 100
            let distance = double.Hypot(double.Hypot(at.X - 501_000, at.Y - 4_001_300), up)
            select FormattableString.Invariant($"{at.X},{at.Y + south},{Ground(at.X)},{6.674e5 * up / Math.Pow(distance, 3)}");
        string survey = folder.Write("survey.csv", string.Join('\n', rows.Prepend("x,y,z,gravity"))).FullName;

        JsonNode body = Chi2.Run("invert", survey, "--crs", code, "--sigma", "0.02", "--json", "--out", folder["out"]).Json["bodies"][0];

        Assert.That((double)body["depth"], Is.EqualTo(Ground((double)body["x"]) - (double)body["top"]).Within(30));
        Assert.That(VolumesIn(File.ReadAllText(folder["out/bodies.obj"]))[0], Is.EqualTo((double)body["volume"]).Within(15).Percent);
        Assert.That(File.ReadAllText(folder["out/report.html"]), Does.Contain("m below the ground").And.Contain("Depth (m)"));
        JsonNode Peak(string file) => Python.Ask("where.py", folder[file])["peaks"].AsArray().MaxBy(each => (double)each["value"]);
        (JsonNode slice, JsonNode whole) = (Peak("out/slices.tif"), Peak("out/model.nc"));
        Assert.That(((double)slice["x"], (double)slice["y"]), Is.EqualTo(((double)body["x"], (double)body["y"])).Within(150));
        Assert.That((double)slice["longitude"], Is.EqualTo((double)whole["longitude"]).Within(0.002));
        Assert.That((double)slice["latitude"], Is.EqualTo((double)whole["latitude"]).Within(0.002));
    }

    // The sensors are 30 m over a mesh whose top is at 0, and a point mass of 1e7 t lies 200 m under that.
    [Test]
    public void Without_topography_a_depth_is_told_from_the_top_of_a_given_mesh()
    {
        using var folder = new Scratch();
        IEnumerable<string> rows =
            from i in Enumerable.Range(0, 100)
            let at = (X: 50 + (100 * (i % 10)), Y: 50 + (100 * (i / 10)))
            let distance = double.Hypot(double.Hypot(at.X - 500, at.Y - 500), 230)
            select FormattableString.Invariant($"{at.X},{at.Y},30,{6.674e4 * 230 / Math.Pow(distance, 3)}");
        string survey = folder.Write("survey.csv", string.Join('\n', rows.Prepend("x,y,z,gravity"))).FullName;
        string mesh = folder.Write("mesh.msh", "10 10 8\n0 0 0\n10*100\n10*100\n8*50\n").FullName;

        JsonNode body = Chi2.Run("invert", survey, "--mesh", mesh, "--sigma", "0.01", "--json", "--out", folder["out"]).Json["bodies"][0];

        Assert.That((double)body["depth"], Is.EqualTo(-(double)body["top"]));
    }

    [Test]
    public void GDAL_finds_a_basins_deepest_column()
    {
        using var folder = new Scratch();
        _ = Chi2.Run("invert", Repository.Reference("files/model-nc-in-gdal/mga.tif"), "--problem", "basin3d", "--contrast", "0.3",
            "--grid", "7x6", "--sigma", "0.05", "--json", "--out", folder.Folder).Json;
        double[] Column(string name) => Repository.Column(folder["model.csv"], name);
        int deepest = Array.IndexOf(Column("value"), Column("value").Max());

        JsonNode found = Python.Ask("where.py", folder["floor.tif"]), peak = found["peaks"][0];

        Assert.That((int)found["code"], Is.EqualTo(28354));
        Assert.That(
            new[] { (double)peak["x"], (double)peak["y"], (double)peak["value"] },
            Is.EqualTo([Column("x")[deepest], Column("y")[deepest], Column("floor")[deepest]]).Within(1e-3));
    }

    /// <summary>The volume of each object, whose every edge must be run once in each direction.</summary>
    private static double[] VolumesIn(string obj)
    {
        List<double[]> vertices = [];
        List<List<int[]>> objects = [];
        foreach (string[] words in obj.Split('\n').Select(line => line.Split(' ')))
        {
            objects.AddRange(words[0] == "o" ? [[]] : []);
            vertices.AddRange(words[0] == "v" ? [[.. words[1..].Select(word => double.Parse(word, CultureInfo.InvariantCulture))]] : []);
            objects.LastOrDefault()?.AddRange(words[0] == "f" ? [[.. words[1..].Select(word => int.Parse(word, null) - 1)]] : []);
        }

        return [.. objects.Select(faces =>
        {
            (int, int)[] edges = [.. faces.SelectMany(face => face.Select((vertex, k) => (vertex, face[(k + 1) % 3])))];
            Assert.That(edges.ToHashSet() is var all && all.Count == edges.Length && all.SetEquals(edges.Select(e => (e.Item2, e.Item1))));

            // The sum of the columns under the faces.
            return faces.Select(face => Array.ConvertAll(face, vertex => vertices[vertex]))
                .Sum(p => (p.Average(at => at[2]) - vertices[0][2])
                * (((p[1][0] - p[0][0]) * (p[2][1] - p[0][1])) - ((p[2][0] - p[0][0]) * (p[1][1] - p[0][1]))) / 2);
        })];
    }
}
