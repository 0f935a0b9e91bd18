using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Chi2Plugins.Formats;
using Chi2Plugins.Host;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
public sealed class LargeSurveyTests : IDisposable
{
    private static readonly string Map = Path.Combine(Repository.Root, "examples", "map.csv");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_dry_run_says_what_was_read_and_writes_nothing()
    {
        Outcome outcome = Chi2.Run("invert", Map, "--dry-run", "--out", scratch["out"]);

        Assert.That(outcome.Output,
            Does.Match("Read +map.csv as gravity3d, 225 data").And.Match("Mesh +\\d+ × ").And.Match("Expect +about \\d+ MiB"));
        Assert.That((outcome.ExitCode, Path.Exists(scratch["out"])), Is.EqualTo((0, false)));
    }

    [Test]
    public void A_run_says_the_same_before_it_starts() =>
        Assert.That(Chi2.Run("invert", Map, "--grid", "8x8x4", "--out", scratch.Folder).Error,
            Does.StartWith("Read ").And.Contain("Expect "));

    [Test]
    public void The_mesh_follows_the_stations_down_to_the_height_of_the_sensors()
    {
        string dense = Survey(side: 100, spacing: 20);
        int Cells(params string[] options) => (int)DryRun([dense, .. options])["cells"];

        Assert.That(Cells(), Is.GreaterThan(200_000));
        Assert.That(Cells("--set", "Problem:Height=80"), Is.LessThan(60_000));
        Assert.That((string)DryRun(dense, "--cell", "100")["facts"]["Mesh"], Does.Match("(9\\d|10\\d)(\\.\\d)? m wide"));
    }

    [Test]
    public void Dense_data_are_averaged_with_their_errors()
    {
        string[] settings = [$"Problem:Data={Survey(side: 80, spacing: 10)}", "Problem:Grid=10x10x4", "Problem:Extent=-5,795"];
        ProblemDefinition Load(params string[] further) => new InversionPlan(
            Settings.From(
                settings.Concat(further).Select(each => each.Split('=')).Select(pair => KeyValuePair.Create(pair[0], pair[1])), "a test"),
            Cases.Catalog).Problem.Load(default);

        ProblemDefinition averaged = Load();

        Assert.That(averaged.Sigma, Has.Length.EqualTo(400).And.All.EqualTo(0.1 / 4).Within(1e-12));
        Assert.That(averaged.Data, Is.EqualTo(averaged.Stations[0].Select(x => x / 1000)).Within(1e-9));
        Assert.That(averaged.Findings.Select(finding => finding.Code), Has.Member("data-averaged"));
        Assert.That(Load("Problem:Average=false").Data, Has.Length.EqualTo(6400));
    }

    [Test]
    public void A_window_keeps_the_stations_within_it()
    {
        string file = Survey(side: 20, spacing: 10);
        Assert.That((int)DryRun(file, "--window", "45", "145", "-5", "55")["data"], Is.EqualTo(60));
        Assert.That(Chi2.Run("invert", file, "--window", "500", "600", "0", "50", "--dry-run").Error,
            Does.Contain("holds no station").And.Contain("0 to 190"));
    }

    [Test]
    public void An_interrupted_run_keeps_its_last_step_and_says_so()
    {
        using var interruption = new CancellationTokenSource();
        var plan = new RunPlan(Settings.From([new("Problem:Data", Map), new("Solver:Appraise", "true")], "a test"), Cases.Catalog);
        void StopAfterThree(SolverStep step)
        {
            if (step.Iteration == 3)
            {
                interruption.Cancel();
            }
        }

        (plan.Prepare(plan.Load(interruption.Token)) with { KeepsUnfinished = true })
            .Solve(0, StopAfterThree, interruption.Token).Save(scratch.Folder);

        JsonNode result = JsonNode.Parse(File.ReadAllText(scratch["result.json"]));
        Assert.That(((string)result["status"], (int)result["iterations"]), Is.EqualTo(("unfinished", 3)));
        Assert.That(File.ReadAllText(scratch["report.html"]), Does.Contain("the model of step 3"));
    }

    [Test]
    public async Task Progress_is_repeated_while_a_step_lasts()
    {
        using var error = new StringWriter();
        TextWriter shared = TextWriter.Synchronized(error);
        var terminal = new Terminal(TextWriter.Null, shared, isLive: false);
        using (terminal.KeepShowingProgress("reading"))
        {
            for (int wait = 0; wait < 600 && error.GetStringBuilder().Length == 0; wait++)
            {
                await Task.Delay(100);
            }
        }

        shared.Flush();
        Assert.That(error.ToString(), Does.Match("^reading \\(\\d+ s so far\\)"));
    }

    [Test]
    public void A_file_is_read_once_and_its_findings_are_raised_each_time()
    {
        FileInfo file = scratch.Write("s.csv", "x,g\n0,1\n1,2\n2,3\nTotal,6\n");
        List<Finding> findings = [];
        using IDisposable listening = Finding.Listen(findings.Add);
        using var reading = new ReadOnce();

        Assert.That(Table.Read(file), Is.SameAs(Table.Read(file)));
        Assert.That(findings.Select(finding => finding.Code), Is.EqualTo(["summary-row", "summary-row"]));
    }

    private static JsonNode DryRun(params string[] arguments) => Chi2.Run(["invert", .. arguments, "--dry-run", "--json"]).Json;

    private string Survey(int side, double spacing) => scratch.Write("survey.csv", string.Join('\n', Enumerable.Range(0, side * side)
        .Select(i => Invariant($"{spacing * (i % side)},{spacing * (i / side)},0,{spacing * (i % side) / 1000},0.1"))
        .Prepend("x,y,z,gravity,sigma"))).FullName;
}
