namespace Chi2Plugins.Tests.Host;

[Inversions]
public class CheckTests
{
    private static readonly string Bundled = Path.Combine(AppContext.BaseDirectory, "plugins");

    [Test]
    public void Every_bundled_plugin_passes()
    {
        var checks = Chi2.Run("plugins", "check", Bundled, "--json").Json["checks"].AsArray();
        Assert.That(
            checks.Where(check => (string)check["verdict"] != "passed").Select(check => (string)check["plugin"]),
            Is.EquivalentTo(
                new[] { "basin2d", "basin3d", "gradient3d", "gravity2d", "gravity3d", "magnetic2d", "magnetic3d", "matrix", "pipe" }
                .Select(name => $"problem '{name}'")
                .Concat(["interpreter 'floor'", "stage 'remanence'", "stage 'prior'"])),
            "Only the plugins that need files are skipped.");
    }

    [Test]
    public void A_problem_is_checked_with_the_options_given()
    {
        string plugin = Path.Combine(Bundled, "Chi2Plugins.Problems.Gravity2D");
        Outcome outcome = Chi2.Run("plugins", "check", plugin, "--set", $"Problem:Data={Repository.Reference("profile/survey.csv")}");
        Assert.That((outcome.ExitCode, outcome.Error), Is.EqualTo((0, "")));
        Assert.That(outcome.Output, Does.Contain("passed   adjoint identity"));
    }

    [Test]
    public void A_stage_is_checked_on_the_problem_given()
    {
        Outcome outcome = Chi2.Run(
            "plugins", "check", Path.Combine(Bundled, "Chi2Plugins.Stages.Remanence"),
            "--set", $"Problem:Data={Repository.Example("remanent.csv")}", "--set", "Problem:Field=50000",
            "--set", "Problem:Inclination=60", "--set", "Problem:Declination=5", "--set", "Problem:Cell=120");
        Assert.That(outcome.Succeeded(""), Does.Contain("passed   determinism"));
    }

    [TestCase("double.NaN", "", "finite results")]
    [TestCase("1 / spectrum.Energy[0]", "", "all zero")]
    [TestCase("spectrum.Gamma[5]", "", "three data")]
    [TestCase("1 + System.Random.Shared.NextDouble()", "", "determinism")]
    [TestCase("++calls", "int calls;", "determinism")]
    [TestCase("1", "public Rule() => throw new System.Exception(\"no licence\");", "no licence")]
    public void A_faulty_estimator_is_told_what_is_wrong(string alpha, string members, string words) =>
        AssertFails(PluginBuilder.Estimator("faulty", alpha, members), words);

    [TestCase("true", "penalty.Add(0, 1 / context.Model[0]);", "not finite")]
    [TestCase("true", "", "empty")]
    [TestCase("true", "penalty.Add(0, context.Model[0] = 7);", "changed the context")]
    [TestCase("false", "penalty.Add(0, 1 + context.Step);", "Reweights")]
    public void A_faulty_stabilizer_is_told_what_is_wrong(string reweights, string body, string words) => AssertFails(
        $$"""
        using Chi2Plugins;
        [Stabilizer("faulty", "A test.")]
        public sealed class Faulty : IStabilizer
        {
            public bool Reweights => {{reweights}};
            public Penalty NextPenalty(StabilizerContext context) { var penalty = new Penalty(context.Mesh.Count); {{body}} return penalty; }
        }
        """,
        words);

    [TestCase("true", "1 / System.Math.Abs(r)", "from 0 to 1")]
    [TestCase("true", "System.Math.Min(1, 2 / r)", "residual's sign")]
    [TestCase("true", "1 / (2 + r * r)", "must be 1")]
    [TestCase("true", "System.Math.Cos(r) * System.Math.Cos(r)", "must not grow")]
    [TestCase("false", "1 / (1 + r * r)", "Reweights")]
    public void A_faulty_misfit_is_told_what_is_wrong(string reweights, string weight, string words) => AssertFails(
        $$"""
        using Chi2Plugins;
        [Misfit("faulty", "A test.")]
        public sealed class Faulty : IMisfit
        {
            public bool Reweights => {{reweights}};
            public double Weight(double r) => {{weight}};
        }
        """,
        words);

    [TestCase("", "d[0] = m[0]; d[1] = m[0] + m[1];", "m[0] = d[0]; m[1] = d[0] + d[1];", "adjoint identity")]
    [TestCase("", "d[0] += m[0]; d[1] += m[1];", "d.CopyTo(m, 0);", "overwrite")]
    [TestCase("", "d[0] = m[0] + 1; d[1] = m[1];", "d.CopyTo(m, 0);", "linearity")]
    [TestCase("", "d[0] = m[0] / 0; d[1] = 1;", "d.CopyTo(m, 0);", "not finite")]
    [TestCase("data[0] = System.Random.Shared.NextDouble();", "m.CopyTo(d, 0);", "d.CopyTo(m, 0);", "determinism")]
    [TestCase("data = [1];", "m.CopyTo(d, 0);", "d.CopyTo(m, 0);", "one finite datum")]
    [TestCase("System.Threading.Thread.Sleep(10_000);", "m.CopyTo(d, 0);", "d.CopyTo(m, 0);", "cancellation")]
    public void A_faulty_problem_is_told_what_is_wrong(string load, string apply, string transposed, string words) => AssertFails(
        $$"""
        using Chi2Plugins;
        [Problem("faulty", "A test.")]
        public sealed class Faulty : IProblem, ILinearOperator
        {
            public int Rows => 2;
            public int Columns => 2;
            public void Apply(double[] m, double[] d) { {{apply}} }
            public void ApplyTransposed(double[] d, double[] m) { {{transposed}} }
            public ProblemDefinition Load(System.Threading.CancellationToken cancellation)
            {
                double[] data = [1, 2];
                {{load}}
                return new() { Operator = this, Mesh = Mesh.Indexed(2), Data = data };
            }
        }
        """,
        words);

    [TestCase("m[0] * m[0]", "m[0]", "misses the change")]
    [TestCase("m[0] * m[0]", "2", "a model near the start")]
    [TestCase("System.Math.Log(m[0] - 2)", "1", "one finite value")]
    public void A_faulty_Jacobian_is_told_what_is_wrong(string response, string slope, string words) => AssertFails(
        $$"""
        using Chi2Plugins;
        [Problem("faulty", "A test.")]
        public sealed class Faulty : IProblem, INonlinearOperator
        {
            public double[] Response(double[] m) => [{{response}}];
            public ILinearOperator JacobianAt(double[] m) => MatrixOperator.Create(1, 1, (_, _) => {{slope}});
            public ProblemDefinition Load(System.Threading.CancellationToken cancellation) =>
                new() { Nonlinear = this, StartingModel = [1], Operator = JacobianAt([1]), Mesh = Mesh.Indexed(1), Data = [4] };
        }
        """,
        words);

    [Test]
    public void A_library_without_plugins_is_refused() => AssertFails("public class Plain { }", "holds no plugin");

    [Test]
    public void Each_data_set_of_a_problem_is_checked() => AssertFails(
        """
        using Chi2Plugins;
        [Problem("faulty", "A test.")]
        public sealed class Faulty : IProblem
        {
            public ProblemDefinition Load(System.Threading.CancellationToken cancellation) => Set(1) with { JoinedWith = [Set(0)] };

            static ProblemDefinition Set(double entry) =>
                new() { Operator = MatrixOperator.Create(2, 2, (i, j) => entry), Mesh = Mesh.Indexed(2), Data = [1, 2] };
        }
        """,
        "finite results of data set 2");

    private static void AssertFails(string source, string words)
    {
        using var scratch = new Scratch();
        Outcome outcome = Chi2.Run("plugins", "check", PluginBuilder.Build(scratch["Faulty.dll"], source));
        Assert.That(outcome.ExitCode, Is.EqualTo(2), outcome.Output);
        Assert.That(outcome.Error, Does.Contain(words));
    }
}
