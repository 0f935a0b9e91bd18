namespace Chi2Plugins.Tests.Host;

/// <summary>Mistakes that an ordinary run of a plugin does not show. The check must find each of them every time.</summary>
[NonParallelizable]
[Inversions]
public class SubtleMistakeTests
{
    private const int Times = 10;

    [Test]
    public void An_estimator_that_keeps_its_spectrum_in_a_field() => AssertAlwaysFails(
        Estimator("kept = spectrum; return spectrum.FindRoot(\"P\", alpha => kept.Functional(alpha), kept.DataCount);", "Spectrum kept;"),
        "calls overlap");

    [Test]
    public void A_stabilizer_that_keeps_its_weights_in_a_field() => AssertAlwaysFails(
        """
        using Chi2Plugins;
        [Stabilizer("faulty", "A test.")]
        public sealed class Faulty : IStabilizer
        {
            double[] weights;
            public bool Reweights => true;
            public Penalty NextPenalty(StabilizerContext context)
            {
                weights = System.Array.ConvertAll(context.Model, value => 1 / (1 + (value * value)));
                var penalty = new Penalty(context.Mesh.Count);
                for (int cell = 0; cell < context.Mesh.Count; cell++) penalty.Add(cell, weights[cell]);
                return penalty;
            }
        }
        """,
        "calls overlap");

    [Test]
    public void An_operator_with_one_buffer_for_all_calls() => AssertAlwaysFails(
        Problem("", "m.CopyTo(buffer, 0); for (int i = 0; i < 64; i++) d[i] = buffer[i];"), "calls overlap");

    [Test]
    public void A_criterion_that_is_no_number() =>
        AssertAlwaysFails(Estimator("return spectrum.Minimize(\"C\", alpha => Math.Sqrt(-spectrum.Misfit(alpha) - 1));"), "NaN at every α");

    [Test]
    public void A_falling_function_given_to_FindRoot() => AssertAlwaysFails(
        Estimator("return spectrum.FindRoot(\"F\", alpha => -spectrum.Misfit(alpha), -spectrum.DataCount);"), "falls as α");

    [Test]
    public void A_load_that_heeds_cancellation_only_at_its_start() =>
        AssertAlwaysFails(Problem("cancellation.ThrowIfCancellationRequested(); Thread.Sleep(60_000);"), "after it was cancelled");

    [Test]
    public void An_option_with_the_name_of_a_host_key() => AssertAlwaysFails(WithOption("Alpha"), "Estimator:Alpha of its own");

    [Test]
    public void A_mistyped_option() => AssertAlwaysFails(WithOption("Factor"), "Factor", "--set", "Estimator:Facter=2");

    private static string Estimator(string body, string members = "", string contracts = "") => $$"""
        using System; using Chi2Plugins;
        [Estimator("faulty", "A test.")]
        public sealed class Faulty : IEstimator{{contracts}}
        {
            {{members}}
            public Estimate Choose(Spectrum spectrum) { {{body}} }
        }
        """;

    private static string WithOption(string name) => Estimator(
        $"return new(Options.{name}, EstimateStatus.Found);",
        $$"""public sealed class Keys { [System.ComponentModel.Description("A test.")] public double {{name}} { get; set; } = 1; }"""
            + "public Keys Options { get; } = new();",
        ", IConfigurable<Faulty.Keys>");

    private static string Problem(string load, string apply = "m.CopyTo(d, 0);") => $$"""
        using System.Threading; using Chi2Plugins;
        [Problem("faulty", "A test.")]
        public sealed class Faulty : IProblem, ILinearOperator
        {
            readonly double[] buffer = new double[64];
            public int Rows => 64;
            public int Columns => 64;
            public void Apply(double[] m, double[] d) { {{apply}} }
            public void ApplyTransposed(double[] d, double[] m) => Apply(d, m);
            public ProblemDefinition Load(CancellationToken cancellation)
            {
                {{load}}
                return new() { Operator = this, Mesh = Mesh.Indexed(64), Data = new double[64] };
            }
        }
        """;

    private static void AssertAlwaysFails(string source, string words, params string[] flags)
    {
        using var scratch = new Scratch();
        string plugin = PluginBuilder.Build(
            scratch["Faulty.dll"], source, typeof(System.ComponentModel.DescriptionAttribute).Assembly.Location);
        Task<Outcome>[] checks = [.. Enumerable.Range(0, Times)
            .Select(_ => Task.Factory.StartNew(() => Chi2.Run(["plugins", "check", plugin, .. flags]), TaskCreationOptions.LongRunning))];

        Assert.That(checks.Select(check => check.Result.Error), Has.Exactly(Times).Contains(words));
        Assert.That(checks.Select(check => check.Result.ExitCode), Is.All.EqualTo(2));
    }
}
