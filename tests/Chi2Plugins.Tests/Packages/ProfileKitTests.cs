using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Chi2Plugins.Tests.Packages;

/// <summary>The two promises: what was written against release 1.0.0 still works, and what was stored with it still opens.</summary>
[WholeSystem]
public sealed partial class ProfileKitTests
{
    private const string ProfileJob = "20261219-021405-6e748348", NmrJob = "20261219-021406-7de6df01";
    private const string InterruptedJob = "20261219-021407-197c2df7";
    private ReleaseKit kit;

    [SetUp]
    public void CopyKit() => kit = new ReleaseKit("1.0.0");

    [Test]
    public void The_old_plugins_pass_the_check() => AssertPassesCheck("plugins-bin");

    [Test]
    public void The_old_plugins_sources_build_against_todays_packages()
    {
        kit.Run("dotnet build plugins-src -p:Chi2Packages=\"$PACKAGES\"");
        AssertPassesCheck("plugins-src/bin/Debug");
    }

    [Test]
    public void The_old_plugins_give_the_same_study()
    {
        kit.Run("chi2 run plugins-study.json --plugins plugins-bin --out out");
        kit.AssertSummary("out/summary.csv", "expected/plugins-summary.csv");
    }

    [TestCase("cpmg.csv --problem nmr-t2 --estimator rgcv --bounds 0 inf", "nmr-t2", "tikhonov")]
    [TestCase("blob.pgm --stabilizer 'huber + 0.5*haar' --sigma 0.01", "deblur2d", "huber+0.5*haar")]
    public void The_old_plugins_fit_their_files(string arguments, string problem, string stabilizer)
    {
        JsonNode result = JsonNode.Parse(kit.Run($"chi2 invert {arguments} --plugins plugins-bin --out out --json"));

        Assert.That(((string)result["problem"], (string)result["stabilizer"]), Is.EqualTo((problem, stabilizer)));
        Assert.That((double)result["misfitPerDatum"], Is.InRange(0.5, 1.5));
        Assert.That(File.ReadAllText(kit["out/report.html"]), Does.Contain("<svg").And.Not.Match(@"\bground\b"));
    }

    [Test]
    public void The_embedding_program_builds_and_prints_what_it_did()
    {
        kit.Run("dotnet build embed-src -p:Chi2Packages=\"$PACKAGES\"");
        string[] actual = kit.Run("dotnet embed-src/bin/Debug/net10.0/Invert.dll profile.csv plugins-bin out").TrimEnd().Split('\n');
        string[] expected = File.ReadAllLines(kit["expected/embed.txt"]);

        // The first two lines rest on the defaults, and the third on named plugins.
        Assert.That(actual.Select(line => Figure().Replace(line, "#")), Is.EqualTo(expected.Select(line => Figure().Replace(line, "#"))));
        Assert.That(Figures(actual[0])[^1], Is.InRange(Figures(expected[0])[^1] / 2, 1.2), "χ²/m");
        Assert.That(actual[1], Does.EndWith("; 0 warnings"));
        Assert.That(Figures(actual[2]), Is.EqualTo(Figures(expected[2])).Within(ReleaseKit.Rounding).Percent);
        Assert.That(actual[3], Is.EqualTo(expected[3]));
        Assert.That(kit["out/model.csv"], Does.Exist);
    }

    [Test]
    public void A_saved_configuration_of_the_defaults_fits_its_data_again()
    {
        (JsonNode now, JsonNode then) = RunAgain(ProfileJob);

        Assert.That((double)now["misfitPerDatum"], Is.InRange((double)then["misfitPerDatum"] / 2, 1.2));
    }

    [Test]
    public void A_saved_configuration_of_named_plugins_gives_the_same_model()
    {
        (JsonNode now, JsonNode then) = RunAgain(NmrJob);
        double[] model = Repository.Column(kit[$"store/results/{NmrJob}/model.csv"], "value");

        Assert.That((double)now["alpha"], Is.EqualTo((double)then["alpha"]).Within(ReleaseKit.Rounding).Percent);
        Assert.That(100 * Cases.RelativeError(Repository.Column(kit["out/model.csv"], "value"), model), Is.LessThan(ReleaseKit.Rounding));
    }

    [Test]
    public void The_interrupted_study_ends_with_the_same_figures()
    {
        kit.Run("chi2 run study/study.json --out study/out");
        kit.Run("chi2 run study/study.json --set Errors:Infer=false --out study/white");

        kit.AssertSummary("study/out/summary.csv", "expected/study-summary.csv", findsErrors: true);
        kit.AssertSummary("study/white/summary.csv", "expected/study-summary.csv");
    }

    [Test]
    public async Task The_job_store_opens_whole_and_its_work_goes_on()
    {
        Dictionary<string, byte[]> stored = kit.StoredResults();
        await using HostedService service = await HostedService.Start(options => options.Data = kit["store"]);
        HttpClient client = service.Client;

        Assert.That(await client.GetStringAsync("/api/jobs?limit=10&offset=0"),
            Does.Contain(ProfileJob).And.Contain(NmrJob).And.Contain(InterruptedJob));
        Assert.That(stored, Has.Count.EqualTo(16));
        await ReleaseKit.AssertServes(service, [ProfileJob, NmrJob, InterruptedJob], stored);

        await File.WriteAllTextAsync(kit["summary.csv"], await client.GetStringAsync($"/api/jobs/{InterruptedJob}/files/summary.csv"));
        kit.AssertSummary("summary.csv", "expected/store-summary.csv");
        await AssertRoutesWork(service);
    }

    private static double[] Figures(string line) => [.. Figure().Matches(line).Select(match => ReleaseKit.Number(match.Value))];

    [GeneratedRegex(@"(?<= )\d[\d.]*(E[-+]\d+)?")]
    private static partial Regex Figure();

    private async Task AssertRoutesWork(HostedService service)
    {
        HttpClient client = service.Client;
        Assert.That((await client.GetAsync("/health")).StatusCode, Is.EqualTo(HttpStatusCode.OK));
        Assert.That(await client.GetStringAsync("/api/plugins"), Does.Contain("nmr-t2").And.Contain("gravity2d"));
        Assert.That(await client.GetStringAsync("/openapi/v1.json"), Does.Contain("/api/jobs"));

        using var form = new MultipartFormDataContent
        {
            { new StringContent("""{ "Problem": { "Data": "profile.csv" } }"""), "config" },
            { new ByteArrayContent(await File.ReadAllBytesAsync(kit["profile.csv"])), "files", "profile.csv" },
        };
        using HttpResponseMessage accepted = await client.PostAsync("/api/jobs", form);
        string added = (string)(await accepted.Content.ReadFromJsonAsync<JsonNode>())["id"];
        Assert.That(await client.GetStringAsync($"/api/jobs/{added}/events"), Does.Contain("\"done\""));
        Assert.That((await client.DeleteAsync($"/api/jobs/{added}")).IsSuccessStatusCode);

        string endless = await service.Submit("""{ "Problem": "shaw", "Study": { "Draws": 200000 } }""");
        Assert.That((await client.PostAsync($"/api/jobs/{endless}/cancel", null)).IsSuccessStatusCode);
        Assert.That((string)(await service.Ended(endless))["status"], Is.EqualTo("cancelled"));
    }

    private void AssertPassesCheck(string folder)
    {
        JsonArray checks = JsonNode.Parse(kit.Run($"chi2 plugins check {folder} --json"))["checks"].AsArray();
        Assert.That(checks.Select(check => (string)check["verdict"]), Is.All.EqualTo("passed"));
        Assert.That(checks.Select(check => (string)check["plugin"]).Distinct().Count(), Is.EqualTo(7));
    }

    /// <summary>Runs a stored job's config.json, and gives the new result.json and the stored one.</summary>
    private (JsonNode Now, JsonNode Then) RunAgain(string job)
    {
        JsonNode now = JsonNode.Parse(kit.Run($"chi2 run store/results/{job}/config.json --plugins plugins-bin --out out --json"));
        JsonNode then = JsonNode.Parse(File.ReadAllText(kit[$"store/results/{job}/result.json"]));
        Assert.That(now.AsObject().Select(pair => pair.Key), Is.SupersetOf(then.AsObject().Select(pair => pair.Key)));
        foreach (string key in new[] { "formatVersion", "status", "problem", "estimator", "stabilizer", "data", "dataUnit", "modelUnit" })
        {
            Assert.That(now[key].ToString(), Is.EqualTo(then[key].ToString()), key);
        }

        return (now, then);
    }
}
