using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests.Host;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
public sealed class InterpreterTests : IDisposable
{
    private const string Hostile = "<script>=1,\"";
    private static readonly string Profile = Path.Combine(Repository.Root, "examples", "profile.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestCase("--problem shaw")]
    [TestCase("--problem tomo --set Problem:Side=8")]
    [TestCase("examples/profile.csv --grid 20x5")]
    [TestCase("examples/map.csv --grid 6x6x4")]
    [TestCase("examples/basin.csv --problem basin2d --contrast -0.4")]
    public void A_stranger_adds_to_the_results_of_any_problem_and_its_text_stays_text(string arguments)
    {
        JsonNode result = Invert(
            """
            string text = "<script>=1,\"";
            double[] twice = [.. c.Fit.Model.Select(value => 2 * value)];
            return new()
            {
                Sections = [new("Mine", new ReportTable([text], [[text]]), new ReportText(text),
                    new ReportPlot(text, new(text), new("y"), new PlotSeries(text, [1, 2], [3, 4])),
                    new ReportMap("Twice", new(text), new ResultColumn(text, twice)) { HasContours = true })],
                Keys = new() { ["greatest"] = twice.Max() },
                ModelColumns = [new("twice", twice)],
                DataColumns = [new(text, c.Fit.Predicted)],
            };
            """,
            [.. arguments.Split(' ').Select(word => word.Replace("examples", $"{Repository.Root}/examples"))]);
        double[] model = Repository.Column(scratch["out/model.csv"], "value");

        Assert.That((double)result["greatest"], Is.EqualTo(2 * model.Max()));
        Assert.That(Repository.Column(scratch["out/model.csv"], "twice"), Is.EqualTo(model.Select(value => 2 * value)));
        Assert.That(File.ReadLines(scratch["out/predicted.csv"]).First(), Does.Contain("\"<script>=1,\"\"\""));
        Assert.That(File.ReadAllText(scratch["out/report.html"]),
            Does.Contain("<h2>Mine</h2>").And.Contain("<td>&lt;script&gt;").And.Contain("aria-label=\"Twice").And.Not.Contain(Hostile));
        Assert.That(result["plugins"].AsArray().Select(plugin => (string)plugin["name"]), Has.Member("mine"));
    }

    [TestCase("Estimator:Alpha", "3")]
    [TestCase("Problem:Depth", "70")]
    [TestCase("Stabilizer:Name", "tikhonov")]
    public void Another_solve_is_that_of_the_changed_option(string key, string value)
    {
        string[] arguments = [Profile, "--grid", "20x5", "--bounds", "0", "1", "--regional", "none"];
        Invert(
            $$"""
            var other = c.SolveAgain(new() { Settings = new Dictionary<string, string> { ["{{key}}"] = "{{value}}" } });
            return new() { ModelColumns = [new("other", other.Model)] };
            """,
            arguments);
        Chi2.Run(["invert", .. arguments, "--set", $"{key}={value}", "--out", scratch["direct"]]).Succeeded(key);

        Assert.That(
            Repository.Column(scratch["out/model.csv"], "other"), Is.EqualTo(Repository.Column(scratch["direct/model.csv"], "value")));
    }

    [TestCase("throw new InvalidOperationException(\"Broken.\");", "Broken.")]
    [TestCase("return null;", "gave null")]
    [TestCase("return new() { Keys = new() { [\"alpha\"] = 1 } };", "'alpha' already")]
    [TestCase("return new() { Keys = new() { [\"mine\"] = double.NaN } };", "not finite")]
    [TestCase("return new() { ModelColumns = [new(\"value\", c.Fit.Model)] };", "is taken")]
    [TestCase("return new() { DataColumns = [new(\"short\", [1])] };", "for each datum")]
    [TestCase("return new() { Sections = [new(\"A\", new ReportTable([\"a\"], [[]]))] };", "a cell for each heading")]
    [TestCase("c.SolveAgain(new() { PenaltyFactors = [1] }); return new();", "PenaltyFactors")]
    public void A_faulty_one_fails_the_check_and_costs_a_run_only_its_own_part(string body, string words)
    {
        JsonNode result = Invert(body, Profile, "--grid", "20x5");
        Outcome check = Chi2.Run("plugins", "check", scratch["Mine.dll"]);

        Assert.That(result["bodies"].AsArray(), Is.Not.Empty);
        Assert.That(
            (string)result["findings"].AsArray().Single(finding => (string)finding["code"] == "interpreter-failed")["message"],
            Does.Contain("'mine'").And.Contain(words));
        Assert.That((check.ExitCode, check.Error.Contains(words)), Is.EqualTo((2, true)), check.Error);
    }

    [TestCase("c.Fit.Model[0] += 1; return new();", "Work on a copy")]
    [TestCase("return new() { Keys = new() { [\"mine\"] = Random.Shared.Next() } };", "different results")]
    public void The_check_finds_what_a_run_cannot(string body, string words) =>
        Assert.That(Chi2.Run("plugins", "check", Build(body)).Error, Does.Contain(words));

    [Test]
    public void One_that_is_skipped_adds_nothing()
    {
        JsonNode result = Invert("throw new Exception();", Profile, "--grid", "20x5", "--set", "Interpreter:Skip=mine,bodies");
        Assert.That(result["findings"].ToJsonString(), Does.Not.Contain("interpreter-failed"));
        Assert.That(result["bodies"], Is.Null);
    }

    [Test]
    public void Its_option_has_a_flag_and_is_saved_only_if_it_was_set([Values] bool isSet)
    {
        JsonNode result = Invert(
            "return new() { Keys = new() { [\"level\"] = Options.Level } };",
            isSet ? ["--level", "-3", "--problem", "shaw"] : ["--problem", "shaw"]);
        JsonNode again = Chi2.Run("run", scratch["out/config.json"], "--out", scratch["again"], "--json").Json;

        Assert.That(new[] { (double)result["level"], (double)again["level"] }, Is.All.EqualTo(isSet ? -3 : 1));
        Assert.That(File.ReadAllText(scratch["out/config.json"]).Contains("Level"), Is.EqualTo(isSet));
    }

    [Test]
    public void The_names_that_are_kept_from_interpreters_are_all_that_the_host_writes()
    {
        JsonNode result = Chi2.Run(
            "invert", "--problem", "shaw", "--appraise", "--regional", "0", "--set", "Noise:HideSigma=true", "--json", "--out",
            scratch.Folder).Json;

        Assert.That(result.AsObject().Select(pair => pair.Key), Is.SubsetOf(InversionFiles.Keys));
        Assert.That(File.ReadLines(scratch["model.csv"]).First().Split(','), Is.SubsetOf(Tables.ModelTitles));
        Assert.That(File.ReadLines(scratch["predicted.csv"]).First().Split(','), Is.SubsetOf(Tables.DataTitles));
    }

    private string Build(string body) => PluginBuilder.Build(scratch["Mine.dll"], $$"""
        using System;
        using System.Collections.Generic;
        using System.Linq;
        using Chi2Plugins;
        public sealed class Levels { [Flag("--level", "X")] public double Level { get; set; } = 1; }
        [Interpreter("mine", "A test.")]
        public sealed class Mine : IInterpreter, IConfigurable<Levels>
        {
            public Levels Options { get; } = new();
            public bool AppliesTo(ProblemDefinition problem) => true;
            public Interpretation Interpret(InterpretationContext c) { {{body}} }
        }
        """);

    private JsonNode Invert(string body, params string[] arguments) =>
        Chi2.Run(["invert", .. arguments, "--plugins", Build(body), "--json", "--out", scratch["out"]]).Json;
}
