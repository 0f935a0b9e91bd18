using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Packages;

/// <summary>The two promises, for what release 1.2.0 added. The tolerances are those of its kit.</summary>
[WholeSystem]
public sealed class JointKitTests
{
    private const string FinishedJob = "20270102-102905-d405ed36", UnfinishedJob = "20270102-102906-f9ac0db9";

    private ReleaseKit kit;

    [SetUp]
    public void CopyKit() => kit = new ReleaseKit("1.2.0");

    [Test]
    public void A_saved_configuration_gives_the_same_model([Values("terms", "tv")] string name)
    {
        kit.Run($"chi2 run saved/{name}/config.json --out out");

        double[] expected = Repository.Column(kit[$"expected/{name}-model.csv"], "value");
        Assert.That(Cases.RelativeError(Repository.Column(kit["out/model.csv"], "value"), expected), Is.LessThan(0.05));
    }

    /// <summary>The χ²/m are those that the release itself gives.</summary>
    [TestCase("joint", 1.00)]
    [TestCase("free", 2.07)]
    public void A_saved_configuration_fits_as_well_as_it_did(string name, double misfit)
    {
        JsonNode result = JsonNode.Parse(kit.Run($"chi2 run saved/{name}/config.json --out out --json"));

        Assert.That((string)result["status"], Is.EqualTo("converged"));
        Assert.That((double)result["misfitPerDatum"], Is.LessThan(1.05 * misfit));
    }

    [Test]
    public void The_old_plugins_pass_the_check_and_work_together()
    {
        JsonArray checks = JsonNode.Parse(kit.Run("chi2 plugins check plugins-bin --json"))["checks"].AsArray();
        JsonNode result = JsonNode.Parse(kit.Run(
            "chi2 invert --problem shaw --plugins plugins-bin --estimator my-rule --stabilizer my-norm --least-peak 0.3 --out out --json"));

        Assert.That(checks.Select(check => (string)check["verdict"]), Is.Not.Empty.And.All.EqualTo("passed"));
        Assert.That((int)result["peaks"], Is.Positive);
    }

    [Test]
    public void The_Python_program_runs()
    {
        string package = Path.Combine(Repository.Root, "python");

        Assert.That(kit.Run($"PYTHONPATH='{package}' {Python.With("scipy, pandas")} -B client.py"), Is.EqualTo("ok\n"));
    }

    [Test]
    public async Task The_job_store_opens_whole_and_its_unfinished_job_ends()
    {
        Dictionary<string, byte[]> stored = kit.StoredResults();
        await using HostedService service = await HostedService.Start(options => options.Data = kit["store"]);

        Assert.That(stored, Has.Count.GreaterThan(20));
        await ReleaseKit.AssertServes(service, [FinishedJob, UnfinishedJob], stored);
    }
}
