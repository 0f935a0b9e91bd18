using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests;

/// <summary>The fields here are sums of dipoles, which share no code with the product's prisms.</summary>
[Inversions]
public class RemanenceTests
{
    private static readonly string Example = Path.Combine(Repository.Root, "examples", "remanent.csv");
    private static readonly string[] Quick = ["--field", "50000", "60", "5", "--height", "40", "--set", "Solver:Path=large"];

    [Test]
    public void Two_bodies_each_get_their_own_direction()
    {
        using var folder = new Scratch();
        JsonNode result = Chi2.Run(["invert", Example, .. Quick, "--json", "--out", folder.Folder]).Json;
        JsonNode[] bodies = [.. result["bodies"].AsArray().OrderBy(body => (double)body["x"])];

        Assert.That(bodies.Select(body => (double)body["x"]), Is.EqualTo(new[] { 320, 750 }).Within(25));
        Assert.That(new[] { DegreesOff(bodies[0], -40, 150), DegreesOff(bodies[1], 20, 70) }, Is.All.LessThan(15));
        Assert.That((double)bodies[0]["directionUncertainty"], Is.InRange(DegreesOff(bodies[0], -40, 150), 20), "It holds the truth");
        Assert.That((double)bodies[1]["directionUncertainty"], Is.InRange(DegreesOff(bodies[1], 20, 70), 20), "It holds the truth");
        Assert.That(result["findings"].AsArray().Select(finding => (string)finding["code"]), Has.Member("remanence"));
        Assert.That(Repository.Column(folder["model.csv"], "value").Min(), Is.Zero);
        Assert.That(File.ReadAllText(folder["report.html"]), Does.Contain("Arrows show").And.Contain("Inclination"));
    }

    [Test]
    public void A_direction_is_found_on_every_operator([Values("double", "single", "fft", "precorrected")] string storage)
    {
        using var folder = new Scratch();
        (double[] m, double[] f, var random) = (Vector(-20, 250), Vector(60, 5), new Random(1));
        string Row(int x, int y)
        {
            double[] r = [x - 280, y - 280, 140];
            double squared = Dot(r, r), tmi = 1e8 * ((3 * Dot(r, m) * Dot(r, f)) - (squared * Dot(m, f))) / Math.Pow(squared, 2.5);
            return FormattableString.Invariant($"{x},{y},40,{tmi + (0.3 * Cases.Gaussian(1, random)[0])},0.3");
        }

        IEnumerable<string> rows = from y in Enumerable.Range(0, 15) from x in Enumerable.Range(0, 15) select Row(40 * x, 40 * y);
        FileInfo survey = folder.Write("s.csv", string.Join('\n', rows.Prepend("x,y,elevation,tmi,sigma")));
        JsonNode result = Chi2.Run(["invert", survey.FullName, .. Quick, "--magnetization", "free", "--set", $"Problem:Storage={storage}",
            "--grid", "15x15x6", "--extent", "-20", "580", "--extent-y", "-20", "580", "--depth", "240", "--json",
            "--out", folder["out"]]).Json;

        Assert.That(DegreesOff(result["bodies"][0], -20, 250), Is.LessThan(3));
    }

    [TestCase(-30, 180, true)]
    [TestCase(-60, 0, true)]
    [TestCase(60, 0, false)]
    public void A_profile_gives_the_direction_in_its_plane(double inclination, double declination, bool isRemanent)
    {
        using var folder = new Scratch();
        (double[] m, double[] f, var random) = (Vector(inclination, declination), Vector(60, 0), new Random(1));
        string Row(int north)
        {
            double[] r = [0, north - 500, 120];
            double squared = Dot(r, r), tmi = 2e6 * ((2 * Dot(r, m) * Dot(r, f)) - (squared * Dot(m, f))) / (squared * squared);
            return FormattableString.Invariant($"{north},{tmi + Cases.Gaussian(1, random)[0]}");
        }

        FileInfo survey = folder.Write("s.csv", string.Join('\n', Enumerable.Range(0, 51).Select(i => Row(20 * i)).Prepend("x,tmi")));
        JsonNode result = Chi2.Run("invert", survey.FullName, "--field", "50000", "60", "0", "--azimuth", "0", "--height", "20", "--json",
            "--out", folder["out"]).Json;

        Assert.That(result["findings"].AsArray().Any(finding => (string)finding["code"] == "remanence"), Is.EqualTo(isRemanent));
        Assert.That(isRemanent ? DegreesOff(result["bodies"][0], inclination, declination) : 0, Is.LessThan(10));
        Assert.That((double)result["bodies"][0]["x"], Is.EqualTo(500).Within(20));
    }

    [Test]
    public void A_reversed_body_points_against_the_field()
    {
        var survey = new FieldSurvey("box", FieldKind.MagneticProfile, seed: 7, stations: 50);
        PreparedInversion inversion = survey.Prepare([]);
        InversionResult result = Cases.Negated(inversion).Solve(0, null, default);

        Assert.That(result.Solution.Model.Min(), Is.Zero);
        Assert.That(survey.Error(result.Problem.Mesh, result.Solution.Model), Is.LessThan(0.95));
        Assert.That(result.Findings.Single(finding => finding.Code == "remanence").Message, Does.Match(@"lies 1[4-8]\d° from the field"));
    }

    private static double[] Vector(double inclination, double declination)
    {
        (double down, double level) = double.SinCosPi(inclination / 180);
        return [level * double.SinPi(declination / 180), level * double.CosPi(declination / 180), -down];
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double DegreesOff(JsonNode body, double inclination, double declination) => 180 * double.AcosPi(
        Math.Min(1, Dot(Vector((double)body["inclination"], (double)body["declination"]), Vector(inclination, declination))));
}
