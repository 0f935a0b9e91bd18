using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Engine;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Problems;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
public sealed class BasinTests : IDisposable
{
    private static readonly string Graben = Path.Combine(Repository.Root, "examples", "basin.csv");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_random_basin_is_recovered_and_reported([Values] bool isProfile, [Values(2, 3)] int seed)
    {
        var basin = new RandomBasin(isProfile, seed, stations: isProfile ? 90 : 225, columns: isProfile ? 400 : 60);
        InversionResult result = basin.Invert();
        result.Save(scratch.Folder);

        Assert.That(basin.Score(result).Error, Is.LessThan(0.05));
        Assert.That(result.Solution.Converged);
        JsonNode depths = result.Interpretation.Keys["basin"];
        Assert.That((double?)depths["greatestDepthIfWeaker"] ?? double.PositiveInfinity, Is.GreaterThan(1.2 * result.Solution.Model.Max()));
        Assert.That(depths["greatestDepthIfWeaker"] is not null || !BasinOf(result).Fill.IsConstant,
            "Only a fading contrast can fail to fit.");
        Assert.That((double?)depths["greatestDepthIfStronger"], Is.LessThan(result.Solution.Model.Max() / 1.15));
        Assert.That(File.ReadLines(scratch["model.csv"]).First(), Does.StartWith(isProfile ? "x,value,floor" : "x,y,value,floor"));
        Assert.That(File.ReadAllText(scratch["report.html"]), Does.Contain(isProfile ? ">Band<" : "contours every"));
    }

    [Test]
    public void The_valley_under_Bern_lies_near_its_drillings_and_nearer_with_half_of_them()
    {
        string folder = Repository.Shared("data/bern");
        string[] lines = File.ReadAllLines($"{folder}/drillings.csv");
        FileInfo half = scratch.Write("half.csv", string.Join('\n', lines.Where((_, i) => i % 2 == 0)));
        InversionResult Invert(params string[] further) =>
            Cases.Draws(1,
                [$"Problem:Data={folder}/stations.csv", "Problem=basin2d", "Problem:Contrast=-0.3", "Problem:Sigma=0.1", .. further])[0];
        double[] elevations = Repository.Column($"{folder}/drillings.csv", "elevation");
        Geophysics.Well[] wells = BasinOf(Invert($"Problem:Wells={folder}/drillings.csv")).Wells;
        double Rms(InversionResult result, int step) => Math.Sqrt(Enumerable.Range(0, 31).Where(i => i % step == 0)
            .Average(i => Math.Pow(result.Interpretation.Surface.Values[wells[i].Column] - elevations[i], 2)));

        (InversionResult blind, InversionResult told) = (Invert(), Invert($"Problem:Wells={half}"));

        TestContext.Out.WriteLine(
            $"All: {Rms(blind, 1):F1} m. The other half: {Rms(blind, 2):F1} m without wells, {Rms(told, 2):F1} m with.");
        Assert.That(wells, Has.Length.EqualTo(31));
        Assert.That(Rms(blind, 1), Is.LessThan(55));
        Assert.That(Rms(told, 2), Is.LessThan(Rms(blind, 2)));
    }

    [Test]
    public void Wells_fix_the_floor_or_bound_it()
    {
        FileInfo wells = scratch.Write("wells.csv", "x,depth,reached\n3050,0,yes\n7050,1500,1\n13050,900,no\n9050,10,0\n90000,5,1");
        JsonNode result = Invert("--wells", wells.FullName, "--extent", "0", "20000", "--grid", "200");
        double[] thickness = Repository.Column(scratch["out/model.csv"], "value");

        Assert.That((double[])[thickness[30], thickness[70], thickness[130]], Is.EqualTo((double[])[0, 1500, 900]));
        Assert.That(thickness[90], Is.GreaterThan(500));
        Assert.That(Codes(result), Has.Member("wells-outside-mesh"));
    }

    [Test]
    public void A_floor_run_forward_gives_the_predicted_data([Values("value", "floor")] string column)
    {
        Invert();
        FileInfo floor = scratch.Write("floor.csv", string.Join('\n', Repository.Column(scratch["out/model.csv"], "x")
            .Zip(Repository.Column(scratch["out/model.csv"], column), (x, height) => Invariant($"{x},{height}")).Prepend($"x,{column}")));

        JsonNode forward = Chi2.Run(
            "forward", floor.FullName, "--problem", "basin2d", "--contrast", "-0.4", "--stations", Graben, "--json", "--out", scratch["f"])
                .Json;

        Assert.That(forward["predicted"].AsArray().Select(value => (double)value),
            Is.EqualTo(Repository.Column(scratch["out/predicted.csv"], "predicted")).Within(1e-6));
    }

    [Test]
    public void Total_variation_suits_faulted_floors()
    {
        string truth = Path.Combine(Repository.Root, "examples", "bodies", "half-graben.csv");
        double Error(string stabilizer) =>
            (double)Invert("--stabilizer", stabilizer, "--grid", "100", "--extent", "0", "20000",
                "--set", $"Problem:Truth={truth}")["relativeError"];
        Assert.That(Error("tv"), Is.LessThan(0.75 * Error("tikhonov")));
    }

    [Test]
    public void A_regional_level_is_found_with_the_floor()
    {
        double plain = (double)Invert()["basin"]["greatestDepth"];
        FileInfo shifted = scratch.Write("shifted.csv", string.Join('\n', Repository.Column(Graben, "x")
            .Zip(Repository.Column(Graben, "gravity"), (x, g) => Invariant($"{x},{g + 12 + (x / 4000)},0.1")).Prepend("x,gravity,sigma")));

        JsonNode result = Chi2.Run(
            "invert", shifted.FullName, "--problem", "basin2d", "--contrast", "-0.4", "--regional", "1", "--json", "--out", scratch["out"])
                .Json;

        Assert.That((double)result["basin"]["greatestDepth"], Is.EqualTo(plain).Within(10).Percent);
    }

    [TestCase("contrast-too-weak", "--set Problem:DecayDepth=500")]
    [TestCase("contrast-too-weak", "--set Problem:Contrast=-0.02")]
    [TestCase("contrast-sign", "--set Problem:Contrast=0.4")]
    public void A_contrast_that_cannot_explain_the_anomaly_is_named(string code, string options) =>
        Assert.That(Codes(Invert(options.Split(' '))), Has.Member(code));

    [Test]
    public void An_inversion_for_cells_points_to_the_basin_problem() =>
        Assert.That(Codes(Chi2.Run("invert", Graben, "--json", "--out", scratch.Folder).Json), Has.Member("maybe-basin"));

    [TestCase("", "--contrast")]
    [TestCase("--contrast -0.4 --grid 50x5", "number of columns")]
    [TestCase("--contrast -0.4 --depth 50", "columns, not cells")]
    public void A_mistake_is_refused_with_its_mend(string options, string mend)
    {
        Outcome outcome = Chi2.Run(["invert", Graben, "--problem", "basin2d",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--out", scratch.Folder]);
        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(mend));
    }

    private static IEnumerable<string> Codes(JsonNode result) => result["findings"].AsArray().Select(finding => (string)finding["code"]);

    private JsonNode Invert(params string[] options) =>
        Chi2.Run(["invert", Graben, "--problem", "basin2d", "--contrast", "-0.4", .. options, "--json", "--out", scratch["out"]]).Json;

    private static Geophysics.Basin BasinOf(InversionResult result) => ((Geophysics.BasinKnowledge)result.Problem.DomainKnowledge).Basin;
}
