using System.Globalization;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests;

/// <summary>Each test raises a finding, does what it says, and checks that it goes and that the model comes nearer to the truth.</summary>
[Inversions]
public class AdviceTests
{
    private static readonly string Clean = Repository.Reference("cases/one-bad-reading/clean.csv");

    [TestCase("outliers", "--misfit huber", "spike", "--set Errors:Infer=false", "--set Errors:Infer=false --misfit huber")]
    [TestCase("poor-fit", "the bounds too tight", "clean", "--bounds 0 0.05", "--bounds 0 0.5")]
    [TestCase("bounds-sign", "allow positive contrasts", "clean", "--bounds -0.5 0", "--bounds 0 0.5")]
    [TestCase("not-settled", "Solver:MaxIterations", "clean", "--bounds 0 0.5 --set Solver:MaxIterations=2", "--bounds 0 0.5")]
    [TestCase("body-at-edge", "Deepen the mesh", "clean", "--bounds 0 0.5 --depth 80", "--bounds 0 0.5 --depth 250")]
    [TestCase("body-at-edge", "Widen the mesh", "clean", "--bounds 0 0.5 --extent 0 480 --grid 24x10 --depth 400", "--bounds 0 0.5")]
    [TestCase("body-at-edge", "regional field (--regional 1)", "offset", "--bounds 0 0.3 --regional none", "--bounds 0 0.3 --regional 1")]
    [TestCase("correlated-residuals", "give the right ones", "clean", "--bounds 0 0.5 --sigma 0.3", "--bounds 0 0.5")]
    [TestCase("small-residuals", "overstated", "clean", "--stabilizer bodies --regional none --bounds 0 0.5 --sigma 0.1",
        "--stabilizer bodies --regional none --bounds 0 0.5")]
    [TestCase("contrast-too-large", "units", "clean", "--length-unit cm", "")]
    public void Following_the_advice_improves_the_model(string code, string advice, string survey, string before, string after)
    {
        (JsonNode doubted, double wrong) = Invert(survey, before);
        (JsonNode mended, double right) = Invert(survey, after);

        Assert.That(Message(doubted, code), Does.Contain(advice));
        Assert.That(Message(mended, code), code == "outliers" ? Does.Contain("little weight") : Is.Null);
        Assert.That(right, Is.LessThan(0.9 * wrong));
    }

    [TestCase("overfit", "leave out --alpha", "--alpha 0.001", "")]
    public void Following_the_advice_improves_a_test_problem(string code, string advice, string before, string after)
    {
        using var folder = new Scratch();
        JsonNode Run(string options) => Chi2.Run(
            ["invert", "--problem", "phillips", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                "--json", "--out", folder["o"]]).Json;
        (JsonNode doubted, JsonNode mended) = (Run(before), Run(after));

        Assert.That(Message(doubted, code), Does.Contain(advice));
        Assert.That(Message(mended, code), Is.Null);
        Assert.That((double)mended["relativeError"], Is.LessThan(0.9 * (double)doubted["relativeError"]));
    }

    [Test]
    public void Gravity_under_a_dense_body_is_not_held_against_positive_bounds()
    {
        JsonNode result = Borehole("--mesh", Case("m.msh"), "--topography", Case("flat.csv"));

        Assert.That(result["findings"].AsArray().Select(finding => (string)finding["code"]), Is.EqualTo(["stations-underground"]));
        Assert.That((double)result["bodies"][0]["z"], Is.EqualTo(-110).Within(10));
    }

    [Test]
    public void A_borehole_that_is_taken_for_the_ground_asks_for_topography()
    {
        // Terms of the errors would take up the misfit that is compared here.
        string[] options = ["--grid", "12x12x8", "--set", "Errors:Infer=false"];
        JsonNode guessed = Borehole(options), told = Borehole([.. options, "--topography", Case("flat.csv")]);

        Assert.That(Message(guessed, "ground-from-stations"), Does.Contain("--topography"));
        Assert.That(Message(guessed, "bounds-sign"), Is.Null);
        Assert.That((double)told["misfitPerDatum"], Is.LessThan((double)guessed["misfitPerDatum"] / 10));
    }

    private static string Case(string file) => Repository.Reference($"cases/borehole-gravity/{file}");

    private static string Message(JsonNode result, string code) =>
        (string)result["findings"].AsArray().FirstOrDefault(finding => (string)finding["code"] == code)?["message"];

    private static JsonNode Borehole(params string[] options)
    {
        using var folder = new Scratch();
        return Chi2.Run(["invert", Case("bh.csv"), "--bounds", "0", "0.5", .. options, "--json", "--out", folder.Folder]).Json;
    }

    /// <summary>The result, and its relative error against the block of 0.5 g/cc from 420 to 580 m along and 60 to 160 m down.</summary>
    private static (JsonNode Result, double Error) Invert(string survey, string options)
    {
        using var folder = new Scratch();
        string file = survey != "offset" ? Repository.Reference($"cases/one-bad-reading/{survey}.csv") : folder.Write(
            "offset.csv",
            string.Join('\n', Repository.Column(Clean, "x")
                .Zip(Repository.Column(Clean, "gravity"), (x, g) => string.Create(CultureInfo.InvariantCulture, $"{x},{g + 1.5},0.03"))
                .Prepend("x,gravity,sigma"))).FullName;
        JsonNode result =
            Chi2.Run(["invert", file, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--json", "--out", folder["o"]]).Json;
        double[][] cells = [.. "x z dx dz value".Split(' ').Select(name => Repository.Column(folder["o/model.csv"], name))];
        static double Overlap(double centre, double width, double low, double high) =>
            Math.Max(0, Math.Min(high, centre + (width / 2)) - Math.Max(low, centre - (width / 2)));
        double sum = cells[4].Select((value, i) => (value * value * cells[2][i] * cells[3][i])
            - (value * Overlap(cells[0][i], cells[2][i], 420, 580) * Overlap(cells[1][i], cells[3][i], -160, -60))).Sum();
        return (result, Math.Sqrt(1 + (sum / (0.25 * 160 * 100))));
    }
}
