using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests;

/// <summary>The examples have two dense blocks, under E 320 and E 750. Only the first is magnetic.</summary>
[Inversions]
public class JointSurveyTests
{
    private static readonly string Gravity = Example("gravity"), Gradients = Example("gradients"), Magnetic = Example("magnetic");
    private static readonly string[] Field = ["--field", "50000", "60", "5"], Quick = ["--set", "Solver:Path=large", "--cell", "60"];

    [Test]
    public void A_body_that_is_only_dense_does_not_turn_magnetic()
    {
        using var folder = new Scratch();
        JsonNode result = Chi2.Run(["invert", Gravity, Magnetic, .. Field, .. Quick, "--json", "--out", folder.Folder]).Json;
        JsonNode[] dense = Bodies(result, "density");

        Assert.That(dense.Select(body => (double)body["x"]), Is.EqualTo(new[] { 320, 750 }).Within(25));
        Assert.That(Bodies(result, "susceptibility").Select(body => (double)body["x"]), Is.EqualTo(new[] { 320 }).Within(25));
        Assert.That((double)dense[1]["susceptibility"], Is.LessThan(0.05 * (double)dense[0]["susceptibility"]));
        Assert.That(result["dataSets"].AsArray().Select(set => (string)set["dataUnit"]), Is.EqualTo(new[] { "mGal", "nT" }));
        Assert.That(File.ReadLines(folder["model.csv"]).First(), Does.Contain("density").And.Contain("susceptibility"));
        Assert.That(new[] { folder["model.den"], folder["model.sus"], folder["predicted-magnetic.csv"] }, Is.All.Exist);
        Assert.That(File.ReadAllText(folder["report.html"]), Does.Contain("One property against another"));
    }

    [Test]
    public void Errors_that_are_understated_are_named_and_do_no_harm()
    {
        using var folder = new Scratch();
        (JsonNode Result, double[] Model) Run(string sigma)
        {
            JsonNode result = Chi2.Run(["invert", Gravity, Gradients, .. Quick, "--set", $"DataSets:gradients:Problem:Sigma={sigma}",
                "--json", "--out", folder.Folder]).Json;
            return (result, Repository.Column(folder["model.csv"], "value"));
        }

        var (right, wrong) = (Run("0.6"), Run("0.06"));

        Assert.That(Understated(right.Result), Is.Empty);
        Assert.That(Understated(wrong.Result), Is.EqualTo(new[] { "gradients" }));
        Assert.That((double)wrong.Result["dataSets"][1]["inferredSigma"], Is.EqualTo(0.6).Within(25).Percent);
        Assert.That(Cases.RelativeError(wrong.Model, right.Model), Is.LessThan(0.15));
    }

    [Test]
    public void Do27_has_a_light_unit_and_a_magnetic_one()
    {
        using var folder = new Scratch();
        JsonNode result = Chi2.Run("invert", Repository.Shared("data/do27/GRAV_noisydata.obs"),
            Repository.Shared("data/do27/MAG_noisydata.obs"), "--json", "--out", folder.Folder).Json;
        double Off(string property, double x, double y) => result["bodies"].AsArray().Where(body => (string)body["property"] == property)
            .Select(body => double.Hypot((double)body["x"] - x, (double)body["y"] - y)).First();

        Assert.That(new[] { Off("density", 557270, 7133555), Off("susceptibility", 557390, 7133680) }, Is.All.LessThan(60));
        Assert.That((double)result["bodies"][0]["peak"], Is.Negative);
    }

    [Test]
    public void A_flight_takes_its_ground_from_the_stations_under_it([Values] bool isProfile)
    {
        using var folder = new Scratch();
        string Profile(string title, int height) => folder.Write($"{title}.csv", string.Join('\n', Enumerable.Range(0, 40)
            .Select(i => $"{25 * i},{height},{i * (40 - i)}").Prepend($"distance,elevation,{title}"))).FullName;
        string[] files = isProfile ? [Profile("tmi", 60), Profile("gravity", 1), "--azimuth", "0"] : [Magnetic, Gravity];

        Outcome plain = Chi2.Run(["invert", .. files, .. Field, "--dry-run"]);
        Outcome shared = Chi2.Run(["invert", .. files, .. Field, "--height", "59", "--dry-run"]);

        Assert.That(plain.Succeeded("") + plain.Error, Does.Contain("59 m above the ground").And.Not.Contain("how high"));
        Assert.That(shared.Error, Does.Contain("118 m above the ground of another survey"));
    }

    [TestCase("--sigma 1", "both mGal and nT")]
    [TestCase("--bounds 0 0.5", "both g/cc and SI")]
    [TestCase("--contrast 0.5", "--set DataSets:gravity:Problem:Contrast=0.5")]
    [TestCase("--set DataSets:gravity:Problem:Sgima=1", "Sigma")]
    [TestCase("--set DataSets:a/b:Model:Lower=0", "cannot be the name of a data set")]
    [TestCase("--set DataSets:gravity:Plugins=x", "belongs to the whole run")]
    [TestCase("--bonds 0 1", "--bonds")]
    public void A_mistake_is_refused_with_its_mend(string flags, string message)
    {
        Outcome outcome = Chi2.Run(["invert", Gravity, Magnetic, .. Field, .. flags.Split(' '), "--dry-run"]);
        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(message));
    }

    [Test]
    public void Bounds_that_hold_in_any_unit_serve_both_properties() =>
        Assert.That(Chi2.Run(["invert", Gravity, Magnetic, .. Field, "--bounds", "0", "inf", "--dry-run"]).ExitCode, Is.Zero);

    private static string Example(string name) => Path.Combine(Repository.Root, "examples", "joint", $"{name}.csv");

    private static JsonNode[] Bodies(JsonNode result, string property) =>
        [.. result["bodies"].AsArray().Where(body => (string)body["property"] == property).OrderBy(body => (double)body["x"])];

    private static string[] Understated(JsonNode result) => [.. result["findings"].AsArray()
        .Where(finding => (string)finding["code"] == "understated-errors").Select(finding => ((string)finding["message"]).Split(':')[0])];
}
