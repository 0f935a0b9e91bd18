using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Packages;

/// <summary>The two promises, for what release 1.1.0 added. The tolerances are those of its kit, and the
/// commands have the changelog's upgrade steps.</summary>
[WholeSystem]
public sealed class SurveyKitTests
{
    private const string BasinJob = "20261220-042524-715d9e1c", SoundingJob = "20261220-042528-8406be1e";
    private const string QueuedJob = "20261220-042537-adfa164d";

    private ReleaseKit kit;

    [SetUp]
    public void CopyKit() => kit = new ReleaseKit("1.1.0");

    [Test]
    public void The_old_plugins_pass_the_check_and_their_sources_still_build()
    {
        kit.Run("dotnet build plugins-src -p:Chi2Packages=\"$PACKAGES\" -p:Chi2Version=\"$VERSION\"");
        foreach (string folder in new[] { "plugins-bin", "plugins-src/bin/Debug" })
        {
            ILookup<string, string> plugins = JsonNode.Parse(kit.Run($"chi2 plugins check {folder} --json"))["checks"].AsArray()
                .ToLookup(check => (string)check["verdict"], check => (string)check["plugin"]);

            Assert.That(plugins["failed"], Is.Empty);
            Assert.That(plugins["skipped"].ToArray(), Has.Length.EqualTo(4).And.All.Contain("'own-"));
            Assert.That(plugins["passed"].Distinct().Count(), Is.EqualTo(8));
        }
    }

    [Test]
    public void The_old_sounding_keeps_its_model_its_findings_and_its_files()
    {
        JsonNode result = Invert("invert inputs/sounding.csv --problem mt1d --estimator evidence --misfit student");

        AssertModel("sounding", percent: 5);
        Assert.That(Codes(result), Is.SupersetOf(new[] { "short-periods", "conductor" }));
        Assert.That(new[] { kit["out/layers.txt"], kit["out/curve.txt"] }, Has.All.Exist);
        Assert.That(File.ReadAllText(kit["log.txt"]), Does.Contain("mt1d: 23 periods over 30 layers"));
    }

    [TestCase("grid", "run saved/grid/config.json")]
    [TestCase("grid", "run saved/grid/config.json --problem own-map")]
    [TestCase("grid", "run saved/grid/config.json --problem own-kernel")]
    [TestCase("grid", "invert inputs/grid.grd --data-unit mGal --sigma 0.004 --height 1 --grid 12x12x5 --depth 250 --bounds 0 0.6 "
        + "--estimator mdp --stabilizer tikhonov --set Errors:Infer=false")]
    [TestCase("line", "invert inputs/spiked.csv --problem own-line --misfit student --stabilizer blocky --alpha 5 --grid 30x8 --depth 80 "
        + "--bounds 0 0.8")]
    [TestCase("huber", "run saved/huber/config.json")]
    [TestCase("huber", "invert inputs/spiked.csv --misfit huber --grid 30x8 --depth 80 --bounds 0 0.8 --alpha 15 --stabilizer tikhonov")]
    public void A_survey_gives_the_same_model_and_keeps_its_bodies(string model, string command)
    {
        JsonNode result = Invert(command);

        AssertModel(model);
        Assert.That(result["bodies"].AsArray(), Is.Not.Empty);
        Assert.That(Codes(result).Contains("outliers"), Is.EqualTo(model != "grid"));
    }

    [TestCase("run saved/basin/config.json")]
    [TestCase("run saved/basin/config.json --problem own-basin")]
    [TestCase($"run store/results/{BasinJob}/config.json")]
    [TestCase("invert inputs/basin.csv --problem basin2d --contrast -0.4 --wells inputs/wells.csv --grid 40 --estimator mdp")]
    public void A_basin_gives_the_same_floor_and_keeps_its_keys(string command)
    {
        JsonNode now = Invert(command), then = JsonNode.Parse(File.ReadAllText(kit[$"store/results/{BasinJob}/result.json"]));

        AssertModel("basin");
        Assert.That(now.AsObject().Select(pair => pair.Key), Is.SupersetOf(then.AsObject().Select(pair => pair.Key)));
        foreach ((string key, JsonNode depth) in then["basin"].AsObject())
        {
            Assert.That((double?)now["basin"][key], depth is null ? Is.Null : Is.EqualTo((double)depth).Within(2).Percent, key);
        }
    }

    [Test]
    public void The_embedding_program_builds_and_prints_what_it_did()
    {
        kit.Run("dotnet build embed-src -p:Chi2Packages=\"$PACKAGES\" -p:Chi2Version=\"$VERSION\"");

        Assert.That(
            kit.Run("dotnet embed-src/bin/Debug/net10.0/Invert.dll inputs plugins-bin out"),
            Is.EqualTo(File.ReadAllText(kit["expected/embed.txt"])));
    }

    [Test]
    public void The_study_of_misfits_gives_the_same_errors()
    {
        kit.Run("chi2 run study.json --plugins plugins-bin --out out");
        Dictionary<string, string>[] actual = kit.ReadRows("out/summary.csv"), expected = kit.ReadRows("expected/study-summary.csv");

        Assert.That(actual.Select(row => (row["Misfit"], row["estimator"], row["runs"], row["failed"])),
            Is.EqualTo(expected.Select(row => (row["Misfit"], row["estimator"], "3", "0"))));
        foreach ((Dictionary<string, string> now, Dictionary<string, string> then) in actual.Zip(expected))
        {
            Assert.That(
                ReleaseKit.Number(now["error_mean"]),
                Is.EqualTo(ReleaseKit.Number(then["error_mean"])).Within(then["estimator"] == "Alpha=5" ? 2 : 15).Percent);
        }
    }

    [Test]
    public async Task The_job_store_opens_whole_and_its_queued_job_runs()
    {
        Dictionary<string, byte[]> stored = kit.StoredResults();
        await using HostedService service = await HostedService.Start(options => options.Data = kit["store"]);
        HttpClient client = service.Client;

        Assert.That(stored, Has.Count.EqualTo(20));
        await ReleaseKit.AssertServes(service, [BasinJob, SoundingJob, QueuedJob], stored);

        Directory.CreateDirectory(kit["out"]);
        await File.WriteAllTextAsync(kit["out/model.csv"], await client.GetStringAsync($"/api/jobs/{QueuedJob}/files/model.csv"));
        double[] queued = Repository.Column(kit["out/model.csv"], "value");
        Invert("invert inputs/grid.grd --data-unit mGal --sigma 0.004 --height 1 --grid 12x12x5 --depth 250 --bounds 0 0.6 "
            + "--estimator mdp --stabilizer tikhonov");
        Assert.That(Cases.RelativeError(queued, Repository.Column(kit["out/model.csv"], "value")), Is.LessThan(1e-3), "Its own settings");

        using var form = new MultipartFormDataContent
        {
            { new StringContent("""{ "Problem": { "Data": "spiked.csv" } }"""), "config" },
            { new ByteArrayContent(await File.ReadAllBytesAsync(kit["inputs/spiked.csv"])), "files", "spiked.csv" },
        };
        using HttpResponseMessage preview = await client.PostAsync("/api/previews", form);
        Assert.That(await preview.Content.ReadAsStringAsync(), Does.Contain("gravity2d"));
    }

    private static string[] Codes(JsonNode result) => [.. result["findings"].AsArray().Select(finding => (string)finding["code"])];

    private JsonNode Invert(string command) => JsonNode.Parse(kit.Run($"chi2 {command} --plugins plugins-bin --out out --json 2>log.txt"));

    /// <summary>The columns are the same, in the same order, and so are their values.</summary>
    private void AssertModel(string name, double percent = 2)
    {
        (string actual, string expected) = (kit["out/model.csv"], kit[$"expected/{name}-model.csv"]);
        string header = File.ReadLines(expected).First();
        Assert.That(File.ReadLines(actual).First(), Is.EqualTo(header));
        foreach (string column in header.Split(','))
        {
            Assert.That(
                100 * Cases.RelativeError(Repository.Column(actual, column), Repository.Column(expected, column)), Is.LessThan(percent),
                column);
        }
    }
}
