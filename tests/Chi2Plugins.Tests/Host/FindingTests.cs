using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Chi2Plugins.Formats;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
internal sealed class FindingTests : IDisposable
{
    private const string Rows = "x,g,sigma\n0,0.1,0.02\n100,0.3,0.02\n200,NaN,0.02\n300,0.3,0.02\n400,0.1,0.02\n";
    private const string Total = "Total,0.8,0.1\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_finding_about_the_input_is_shown_once_and_before_the_solve()
    {
        string plugin = Estimator("""Chi2Plugins.Finding.Raise("in-solve", "Solving."); throw new Chi2Plugins.InputException("Stop.");""");

        Outcome outcome = Chi2.Run(
            "invert", scratch.Write("s.csv", Rows + Total).FullName, "--plugins", plugin, "--estimator", "mine", "--out", scratch["out"]);

        Assert.That(outcome.Error.Split(Environment.NewLine).Where(line => line.Split(' ')[0] is "warning:" or "error:"), Is.EqualTo(new[]
        {
            "warning: Line 7 of s.csv sums up the rows above it, and was left out.",
            "warning: Dropped 1 of the 5 rows of s.csv for missing values.",
            "warning: Solving.",
            "error: Stop.",
        }));
    }

    [Test]
    public void The_result_lists_what_the_terminal_showed()
    {
        string plugin = Estimator("""Chi2Plugins.Finding.Raise("in-solve", "Solving."); return 1;""");

        Outcome outcome = Chi2.Run(
            "invert", scratch.Write("s.csv", Rows).FullName, "--plugins", plugin, "--estimator", "mine", "--set", "Problem:Size=9",
            "--bounds", "0", "300", "--out", scratch["out"], "--json");

        Assert.That(Codes(outcome.Json).Take(4), Is.EqualTo(new[] { "unused-option", "missing-values", "density-unit", "in-solve" }));
        AssertShownOnce(outcome);
    }

    [Test]
    public void A_forward_run_lists_its_findings()
    {
        Outcome outcome = Chi2.Run(
            "forward", scratch.Write("m.csv", "x,z,value,dx,dz\n50,-50,300,100,100\n").FullName,
            "--stations", scratch.Write("s.csv", "x\n50\n900\n").FullName, "--out", scratch["out"], "--json");

        Assert.That(Codes(outcome.Json), Is.EqualTo(new[] { "stations-outside-mesh", "density-unit" }));
        AssertShownOnce(outcome);
    }

    [Test]
    public void A_study_tells_of_its_input_once_and_not_of_each_run()
    {
        string plugin = Estimator("""Chi2Plugins.Finding.Raise("in-solve", "Solving."); return 1;""");
        scratch.Write("s.csv", Rows);
        FileInfo config = scratch.Write("study.json", """
            { "Problem": { "Data": "s.csv", "Size": 9 }, "Stabilizer": "tikhonov", "Estimator": { "Theta": 0.9 },
              "Study": { "Draws": 2, "Sweep": { "Estimator:Name": ["mine", "chi2"] } } }
            """);

        Outcome outcome = Chi2.Run("run", config.FullName, "--plugins", plugin, "--out", scratch["out"], "--json");

        Assert.That(Codes(outcome.Json), Is.EqualTo(new[] { "runs-guarded", "unused-draws", "unused-option", "missing-values" }));
        Assert.That(outcome.Error, Does.Contain("Problem:Size").And.Not.Contain("Theta"));
        AssertShownOnce(outcome);
    }

    [Test]
    public void Inversions_side_by_side_keep_their_own_findings()
    {
        using ServiceProvider services = new ServiceCollection().AddChi2().BuildServiceProvider();
        Inverter inverter = services.GetRequiredService<Inverter>();
        string[] files = [.. Enumerable.Range(0, 16).Select(i => scratch.Write($"s{i}.csv", Rows).FullName)];

        InversionResult[] results = [.. files.AsParallel().AsOrdered().WithDegreeOfParallelism(4)
            .Select(file => inverter.Invert(new Dictionary<string, string> { ["Problem:Data"] = file }))];

        foreach ((int i, InversionResult result) in results.Index())
        {
            var own = new Finding("missing-values", $"Dropped 1 of the 5 rows of s{i}.csv for missing values.");
            Assert.That(result.Findings.Where(finding => finding.Code == own.Code), Is.EqualTo(new[] { own }));
            Assert.That(result.Problem.Warnings, Is.EqualTo(new[] { own.Message }));
            Assert.That(result.Warnings, Is.EqualTo(result.Findings.Select(finding => finding.Message)));
        }
    }

    [Test]
    public void Recognizing_a_problem_raises_nothing()
    {
        string plugin = PluginBuilder.Build(scratch["plugins/Nosy.dll"], """
            using Chi2Plugins;
            [Problem("nosy", "A test.")]
            public sealed class Nosy : IRecognizableProblem
            {
                public Recognition Recognize() { Finding.Raise("glance", "Glanced."); return Recognition.No; }
                public ProblemDefinition Load(System.Threading.CancellationToken cancellation) => null;
            }
            """);

        Outcome outcome = Chi2.Run("invert", scratch.Write("s.csv", Rows).FullName, "--plugins", plugin, "--out", scratch["out"], "--json");

        Assert.That(Codes(outcome.Json), Does.Contain("missing-values").And.Not.Contain("glance"));
        AssertShownOnce(outcome);
    }

    [Test]
    public void A_reader_that_is_given_a_list_fills_it_and_raises_nothing()
    {
        FileInfo file = scratch.Write("s.csv", Rows + Total);
        List<string> ofTable = [];
        List<Finding> raised = [];
        using IDisposable listening = Finding.Listen(raised.Add);

        Table.Read(file, warnings: ofTable);

        Assert.That(ofTable, Has.Count.EqualTo(1).And.One.Contains("sums up"));
        Assert.That(raised, Is.Empty);
    }

    internal static string[] Codes(JsonNode result) => [.. result["findings"].AsArray().Select(finding => (string)finding["code"])];

    private static void AssertShownOnce(Outcome outcome)
    {
        string[] messages = [.. outcome.Json["findings"].AsArray().Select(finding => (string)finding["message"])];
        Assert.That(outcome.Json["warnings"].AsArray().Select(warning => (string)warning), Is.EqualTo(messages).And.Unique);
        Assert.That(
            outcome.Error.Split(Environment.NewLine).Where(line => line.StartsWith("warning: ", StringComparison.Ordinal)),
            Is.EquivalentTo(messages.Select(message => $"warning: {message}")));
    }

    /// <summary>Builds the estimator "mine" from the statements that give its α.</summary>
    private string Estimator(string body) =>
        PluginBuilder.Build(scratch["plugins/Mine.dll"], PluginBuilder.Estimator("mine", "Alpha()", $"double Alpha() {{ {body} }}"));
}
