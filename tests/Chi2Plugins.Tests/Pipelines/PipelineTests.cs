using System.Net;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Tests.Pipelines;

[Inversions]
public class PipelineTests
{
    private static readonly string[] Remanent = [Repository.Example("remanent.csv"), "--field", "50000", "60", "5", "--height", "40"];
    private static readonly string[] Untidy = [Repository.Reference("cases/filtered-noise/survey.csv")];
    private static readonly string[] Levelled = [Repository.Reference("cases/bouguer-level/survey.csv")];
    private static readonly string Profile = Repository.Example("profile.csv");

    private static IEnumerable<string[]> Surveys => [Remanent, Untidy, Levelled];

    [TestCaseSource(nameof(Surveys))]
    public void A_negligible_term_leaves_the_geology_alone(string[] survey)
    {
        var plain = CaseRun.Of("", [.. survey, "--stabilizer", "bodies"]);
        var summed = CaseRun.Of("", [.. survey, "--stabilizer", "bodies+1e-9*tv"]);

        Assert.That(Cases.RelativeError(summed.Model, plain.Model), Is.LessThan(0.02));
    }

    [Test]
    public void Every_estimator_runs_the_same_stages([Values("auto", "chi2", "upre", "gcv", "mdp", "lcurve")] string estimator)
    {
        JsonNode result = CaseRun.Of("", [.. Remanent, "--cell", "80", "--estimator", estimator]).Result;

        Assert.That(Texts(result["pipeline"]), Is.EqualTo(["remanence", "prior", "errors", "sign"]));
        Assert.That(result["weights"]["white"], Is.Not.Null);
        Assert.That(result["bodies"][0]["inclination"], Is.Not.Null);
    }

    [Test]
    public void The_passes_account_for_every_step()
    {
        using var scratch = new Scratch();
        int steps = 0;
        Settings settings = Cases.SettingsOf(
            [$"Problem:Data={Remanent[0]}", "Problem:Field=50000", "Problem:Inclination=60", "Problem:Declination=5", "Problem:Height=40"]);

        new Inverter(new PluginSource(Cases.Catalog)).Invert(settings, _ => steps++, default).Save(scratch.Folder);

        JsonNode result = JsonNode.Parse(File.ReadAllText(scratch["result.json"]));
        JsonArray passes = result["passes"].AsArray();
        string report = WebUtility.HtmlDecode(File.ReadAllText(scratch["report.html"]));
        Assert.That(passes, Has.Count.GreaterThan(4));
        Assert.That(passes.Sum(pass => (int)pass["steps"]), Is.EqualTo(steps));
        Assert.That(passes.Where(pass => (bool)pass["kept"]).Sum(pass => (int)pass["steps"]), Is.EqualTo((int)result["iterations"]));
        Assert.That(passes.Select(pass => (string)pass["reason"]), Has.All.Matches<string>(why => why != "" && report.Contains(why)));
    }

    [TestCase("none")]
    [TestCase("sign")]
    [TestCase("sign,errors")]
    public void The_saved_configuration_repeats_a_named_pipeline(string pipeline)
    {
        using var scratch = new Scratch();
        JsonNode first = Chi2.Run("invert", Profile, "--pipeline", pipeline, "--json", "--out", scratch["first"]).Json;

        JsonNode again = Chi2.Run("run", scratch["first/config.json"], "--json", "--out", scratch["again"]).Json;

        Assert.That(Texts(again["pipeline"]), Is.EqualTo(pipeline.Split(',').Except(["none"])));
        Assert.That(again["passes"].ToJsonString(), Is.EqualTo(first["passes"].ToJsonString()));
    }

    [TestCase("erors", "Did you mean 'errors'")]
    [TestCase("sign,sign", "named twice")]
    [TestCase("errors,coupling", "must come first")]
    public void A_faulty_list_is_refused_with_its_mend(string pipeline, string mend)
    {
        Outcome outcome = Chi2.Run("invert", Profile, "--pipeline", pipeline, "--dry-run");

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(mend));
    }

    [Test]
    public void A_study_sweeps_the_pipeline()
    {
        using var scratch = new Scratch();

        Chi2.Run("run", Repository.Example("pipelines.json"), "--set", "Study:Draws=3", "--out", scratch.Folder).Succeeded("");

        double[] errors = Repository.Column(scratch["summary.csv"], "error_mean");
        Assert.That(Repository.Column(scratch["summary.csv"], "failed"), Has.Length.EqualTo(3).And.All.Zero);
        Assert.That(errors[2], Is.LessThan(errors[0]), "One sign suits a single body");
    }

    [Test]
    public void An_interrupted_joint_run_keeps_its_last_step([Values(2, 7)] int after)
    {
        using var scratch = new Scratch();
        using var interruption = new CancellationTokenSource();
        int steps = 0;
        void Count(Chi2Plugins.Solver.SolverStep step)
        {
            if (++steps == after)
            {
                interruption.Cancel();
            }
        }

        PreparedInversion joint = Cases.Prepare(
            $"DataSets:gravity:Problem:Data={Repository.Example("joint/gravity.csv")}",
            $"DataSets:gradients:Problem:Data={Repository.Example("joint/gradients.csv")}",
            "Problem:Cell=60");
        (joint with { KeepsUnfinished = true }).Solve(0, Count, interruption.Token).Save(scratch.Folder);

        JsonNode result = JsonNode.Parse(File.ReadAllText(scratch["result.json"]));
        Assert.That((string)result["status"], Is.EqualTo("unfinished"));
        Assert.That(Repository.Column(scratch["model.csv"], "value").Max(), Is.Positive);
        Assert.That(File.ReadAllText(scratch["report.html"]), Does.Contain("The run was interrupted"));
    }

    [Test]
    public void A_program_passes_a_problem_in_memory()
    {
        using var scratch = new Scratch();
        using ServiceProvider services = new ServiceCollection().AddChi2().BuildServiceProvider();
        var (g, data) = SolverTests.Blurred(rows: 45);

        InversionResult result = services.GetRequiredService<Inverter>()
            .InvertProblem(Cases.Problem(g, data, sigma: 0.01), [new("Estimator:Alpha", "3"), new("Stabilizer:Order", "0")]);
        result.Save(scratch.Folder);

        var expected = Cases.Stacked(g / 0.01, data / 0.01, Cases.Differences(30, order: 0), alpha: 3);
        Assert.That(Cases.RelativeError(result.Solution.Model, expected), Is.LessThan(1e-8));
        Assert.That(scratch["report.html"], Does.Exist);
    }

    private static string[] Texts(JsonNode list) => [.. list.AsArray().Select(item => (string)item)];
}
