using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Pipelines;

/// <summary>Solvers, stages and estimators that are compiled outside the tree, and dropped in as DLLs.</summary>
[Inversions, FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OutsiderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_template_is_short_and_passes_the_check([Values("Solver", "Stage")] string kind)
    {
        JsonArray checks = Chi2.Run("plugins", "check", FromTemplate(kind), "--json").Json["checks"].AsArray();

        Assert.That(File.ReadAllLines(TemplateOf(kind)), Has.Length.LessThan(60));
        Assert.That(checks.Select(check => (string)check["verdict"]), Is.Not.Empty.And.All.EqualTo("passed"));
    }

    [Test]
    public void A_study_sets_Landweber_beside_the_bundled_solvers()
    {
        Chi2.Run(
            "run", Repository.Example("solvers.json"), "--plugins", FromTemplate("Solver"), "--out", scratch["out"],
            "--set", "Study:Sweep:Solver=default,tsvd,lsqr,sample-name", "--set", "Problem:Size=48", "--set", "Study:Draws=2")
            .Succeeded("");

        Assert.That(Repository.Column(scratch["out/summary.csv"], "failed"), Has.Length.EqualTo(24).And.All.Zero);
        Assert.That(Repository.Column(scratch["out/summary.csv"], "error_mean"), Has.All.LessThan(0.5), "The model zero has 1");
    }

    [Test]
    public void A_stage_solves_again_and_is_on_the_record()
    {
        var (g, data) = SolverTests.Blurred(rows: 45);
        data[20] += 0.1;
        string Lines(IEnumerable<IEnumerable<double>> rows) =>
            string.Join('\n', rows.Select(row => string.Join(',', row.Select(value => FormattableString.Invariant($"{value}")))));
        scratch.Write("g.csv", Lines(g.ToRowArrays()));
        scratch.Write("d.csv", Lines(data.Select(datum => new[] { datum })));

        JsonNode result = Chi2.Run(
            "invert", scratch["d.csv"], "--matrix", scratch["g.csv"], "--sigma", "0.01", "--plugins", FromTemplate("Stage"),
            "--pipeline", "sample-name", "--set", "Stage:sample-name:Limit=5", "--json", "--out", scratch["out"]).Json;

        Assert.That(result["passes"].AsArray().Select(pass => ((string)pass["stage"], (bool)pass["kept"])),
            Is.EqualTo([("sample-name", false), ("sample-name", true)]));
        Assert.That((double)result["misfitPerDatum"], Is.LessThan(1.2));
    }

    [TestCase("yield return new(x, 1); yield return new(x, 2);", "greater damping")]
    [TestCase("x[0] = double.NaN; yield return new(x, 1);", "not finite")]
    [TestCase("yield return new(x, 1);", "must approach")]
    public void A_faulty_solver_is_told_what_is_wrong(string steps, string words) => AssertFails(
        $$"""
        [Solver("faulty", "A test.")]
        public sealed class Faulty : ISolver
        {
            public RegularizationPath Solve(LeastSquaresProblem p) => p.PathThrough(b => Steps(new double[p.Operator.Columns]));
            static IEnumerable<PathPoint> Steps(double[] x) { {{steps}} }
        }
        """,
        words);

    [TestCase("p.Data.Values[0] += 1; return next(p);", "changed the arrays")]
    [TestCase("return next(p with { Course = new() });", "Course")]
    [TestCase("return next(p with { Course = new() { StopsWhen = _ => true } });", "stopped early")]
    public void A_faulty_stage_is_told_what_is_wrong(string body, string words) => AssertFails(
        $$"""
        [Stage("faulty", "A test.")]
        public sealed class Faulty : IStage
        {
            public bool AppliesTo(Problem p) => true;
            public Fit Run(Problem p, Func<Problem, Fit> next) { {{body}} }
        }
        """,
        words);

    [Test]
    public void A_rule_that_always_ends_on_the_edge_is_told_so() => AssertFails(QuasiOptimality(range: ""), "edge");

    /// <summary>The errors are those of the same rule with a spectrum whose range was narrowed by hand.</summary>
    [Test]
    public void Within_the_singular_values_that_rule_works()
    {
        string plugin = Build(QuasiOptimality(range: ", Math.Max(s.MinAlpha, s.Gamma[^1]), s.Gamma[0]"));
        FileInfo study = scratch.Write("study.json", """
            { "Estimator": "quasi", "Study": { "Draws": 30, "Sweep": { "Problem": ["shaw", "phillips", "deriv2", "baart"] } } }
            """);

        Chi2.Run("run", study.FullName, "--plugins", plugin, "--out", scratch["out"]).Succeeded("");

        Assert.That(Repository.Column(scratch["out/summary.csv"], "error_mean"), Is.EqualTo([0.148, 0.032, 0.286, 0.168]).Within(0.002));
        Chi2.Run("plugins", "check", plugin).Succeeded("");
    }

    private static string QuasiOptimality(string range) => $$"""
        [Estimator("quasi", "The model changes least with log α.")]
        public sealed class Quasi : IEstimator
        {
            public bool NeedsSigma => false;
            public Estimate Choose(Spectrum s) => s.Minimize("Q", alpha => Enumerable.Range(0, s.Gamma.Length)
                .Sum(i => s.Energy[i] * Math.Pow(s.Gamma[i] * alpha * alpha / Math.Pow(double.Hypot(s.Gamma[i], alpha), 4), 2)){{range}});
        }
        """;

    private static string TemplateOf(string kind) => Path.Combine(Repository.Root, "templates", "content", kind, $"Sample{kind}.cs");

    private string FromTemplate(string kind) => Build(File.ReadAllText(TemplateOf(kind)));

    private string Build(string source) => PluginBuilder.Build(
        scratch["plugin/Outsider.dll"],
        $"global using System; global using System.Collections.Generic; global using System.Linq; global using Chi2Plugins; {source}",
        typeof(Chi2Plugins.Numerics.Vectors).Assembly.Location,
        typeof(System.ComponentModel.DescriptionAttribute).Assembly.Location,
        typeof(System.ComponentModel.DataAnnotations.RangeAttribute).Assembly.Location);

    private void AssertFails(string source, string words)
    {
        Outcome outcome = Chi2.Run("plugins", "check", Build(source));
        Assert.That(outcome.ExitCode, Is.EqualTo(2), outcome.Output);
        Assert.That(outcome.Error, Does.Contain(words));
    }
}
