using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Formats;

/// <summary>Places and values, against those of GDAL, PROJ and netCDF4.</summary>
[WholeSystem]
internal sealed class OracleTests
{
    [Test]
    public void Every_dialect_of_a_system_gives_the_map_of_PROJ()
    {
        JsonArray answers = Python.Ask("systems.py").AsArray();

        Assert.That(answers, Has.Count.GreaterThan(100));
        using IDisposable all = Assert.EnterMultipleScope();
        foreach ((JsonNode answer, string text) in answers.SelectMany(each => each["texts"].AsArray(), (each, text) =>
            (each, (string)text)))
        {
            CoordinateSystem system = CoordinateSystem.Parse(text);
            var place = new Location((double)answer["longitude"], (double)answer["latitude"]);
            (double X, double Y) expected = ((double)answer["x"], (double)answer["y"]);
            Assert.That(system.Metres, Is.EqualTo((double)answer["metres"]).Within(1e-9), text);

            // ESRI turns a map to the south by a negative scale, and has names of its own for the rarest methods.
            if (system.Map is null && text.Contains("GCS_"))
            {
                continue;
            }

            var projector = new Projector(CoordinateSystem.Parse(system.InMetres.Wkt).Map);
            Assert.That(projector.Project(place), Is.EqualTo(expected).Within(0.5), text);
            Assert.That(projector.Locate(expected.X, expected.Y)?.Latitude, Is.EqualTo(place.Latitude).Within(1e-5), text);
        }
    }

    [Test]
    public void A_grid_is_read_as_the_libraries_read_it_or_says_why_not()
    {
        using var folder = new Scratch();
        JsonArray answers = Python.Ask("grids.py", folder.Folder, "1").AsArray();

        int understood = 0;
        using IDisposable all = Assert.EnterMultipleScope();
        foreach (JsonNode answer in answers)
        {
            List<Finding> findings = [];
            using IDisposable listening = Finding.Listen(findings.Add);
            var file = new FileInfo(folder[(string)answer["file"]]);
            string about = $"{file.Name}: {answer["system"]}, {answer["how"]}";
            Survey survey = Survey.ReadMap(file, new BasinOptions { Data = file, DataUnit = "mGal" }, null, Anomaly.Gravity);

            Assert.That(survey.Values, Is.EqualTo(Numbers(answer["values"])).Within(1e-5), about);
            if (findings.Exists(finding => finding.Code == "unknown-projection"))
            {
                TestContext.Out.WriteLine($"Not understood: {about}");
                continue;
            }

            understood++;
            foreach ((string node, JsonNode lengths) in answer["lengths"].AsObject()
                .Where(_ => survey.X.Length == answer["values"].AsArray().Count))
            {
                int from = int.Parse(node, null);
                Assert.That(
                    survey.X.Zip(survey.Y, (x, y) => double.Hypot(x - survey.X[from], y - survey.Y[from])),
                    Is.EqualTo(Numbers(lengths)).Within(0.2).Percent,
                    about);
            }
        }

        Assert.That(understood, Is.GreaterThan(0.9 * answers.Count).And.GreaterThan(150));
    }

    // The source is 300 m under a place that is off the survey's middle. Each survey has a padded mesh.
    [TestCase("EPSG:28354", 140.6, -22.1, 28354)]
    [TestCase("EPSG:2227", -121.5, 37.6, null)]
    [TestCase("EPSG:3857", 10, 60, null)]
    [TestCase("EPSG:3031", 93.8, -66, null)]
    public void GDAL_finds_a_model_where_its_source_is(string code, double longitude, double latitude, int? stated)
    {
        using var folder = new Scratch();
        CoordinateSystem system = CoordinateSystem.Parse(code);
        var random = new Random(3);
        IEnumerable<string> rows =
            from i in Enumerable.Range(0, 120)
            let offset = (East: (1600 * random.NextDouble()) - 500, North: (1400 * random.NextDouble()) - 900)
            let at = new Projector(system.Map)
                .Project(new Location(longitude, latitude).Tilted(offset.East / 6.38e6, offset.North / 6.38e6))
            let gravity = 2e7 * 300 / 100 / Math.Pow((offset.East * offset.East) + (offset.North * offset.North) + 9e4, 1.5)
            select Invariant($"{at.X / system.Metres},{at.Y / system.Metres},{gravity}");
        string survey = folder.Write("survey.csv", string.Join('\n', rows.Prepend("x,y,gravity"))).FullName;
        _ = Chi2.Run("invert", survey, "--crs", code, "--sigma", "0.02", "--cell", "120", "--stabilizer", "tikhonov", "--regional", "none",
            "--json", "--out", folder["out"]).Json;

        JsonNode found = Python.Ask("where.py", folder["out/model.nc"]);

        JsonNode peak = found["peaks"].AsArray().MaxBy(each => (double)each["value"]);
        double east = ((double)peak["longitude"] - longitude) * double.CosPi(latitude / 180), north = (double)peak["latitude"] - latitude;
        Assert.That(111e3 * double.Hypot(east, north), Is.LessThan(120));
        Assert.That(stated is null || (int?)found["code"] == stated);
    }

    private static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(value => (double)value)];
}
