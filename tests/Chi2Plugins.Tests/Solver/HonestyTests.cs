using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Chi2Plugins.Estimators;
using Chi2Plugins.Misfits;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

/// <summary>Ways in which a solver can flatter itself.</summary>
[WholeSystem]
public class HonestyTests
{
    [Test]
    public void Huber_does_not_hide_a_bound_that_is_far_too_low()
    {
        InversionResult result = Cases.Draws(
            1, $"Problem:Data={Repository.Root}/examples/profile.csv", "Model:Lower=0", "Model:Upper=0.02", "Misfit=huber",
            "Regional:Field=none")[0];

        Assert.That(result.Solution.MisfitPerDatum, Is.EqualTo(MeanSquare(result.Problem, result.Solution)).Within(1e-6));
        Assert.That(result.Solution.MisfitPerDatum, Is.EqualTo(836).Within(2).Percent);
        Assert.That(result.Findings.Select(finding => finding.Code), Has.Member("poor-fit"));
    }

    [Test]
    public void No_misfit_hides_an_alpha_that_is_far_too_large([Values(0.5, 2.4, 20)] double scale, [Values(300, 1000)] double alpha)
    {
        InversionResult plain = Cases.Draws(1, "Problem=shaw", $"Estimator:Alpha={alpha}")[0];
        Problem drawn = plain.Set.Drawn(draw: 0).Problem;
        Solution solution = Solution.Of(GaussNewton.Solve(drawn with { Method = drawn.Method with { Misfit = new Cauchy(scale) } }));

        Assert.That(solution.MisfitPerDatum, Is.EqualTo(MeanSquare(plain.Problem, solution)).Within(1e-6));
        Assert.That(solution.Findings.Select(finding => finding.Code), Has.Member("poor-fit"));
    }

    [Test]
    public void Bad_readings_are_excused_and_a_local_failure_of_the_model_is_not([Range(1, 5)] int seed)
    {
        double[] noise = [.. Cases.Gaussian(200, new Random(seed))];
        double With(Func<int, double> added) =>
            PlainMisfit.Of([.. noise.Select((value, i) => value + added(i))], sigma: 1, neighbours: null) / 200;
        double Without(Predicate<int> isBad) => noise.Where((_, i) => !isBad(i)).Average(value => value * value);

        Assert.That(With(i => i % 20 == seed ? 9 + i : 0), Is.EqualTo(Without(i => i % 20 == seed)).Within(1e-12), "Scattered ones");
        Assert.That(With(i => i is >= 50 and < 70 ? 40 : 0), Is.EqualTo(Without(i => i is >= 50 and < 70)).Within(1e-12), "A run of them");
        Assert.That(With(i => 40 * Math.Exp(-Math.Pow((i - 60) / 5.0, 2))), Is.GreaterThan(40), "An anomaly that is not fitted");
    }

    [Test]
    public void Hubers_line_has_the_slope_that_SciPy_finds()
    {
        var run = CaseRun.Of("huber-stops-early", "y.csv", "--matrix", "G.csv", "--misfit", "huber", "--sigma", "0.1");

        Assert.That(run.Model[1], Is.EqualTo(0.03023).Within(0.0001));
        Assert.That(run.Codes, Is.EqualTo(["outliers"]));
        Assert.That((string)run.Result["warnings"][0], Does.StartWith("6 readings"));
    }

    [Test]
    public void No_unit_or_offset_of_the_unknowns_stops_the_steps_early([Values(1e-3, 1, 1e3)] double unit, [Values(0, 1e5)] double offset)
    {
        var random = new Random(1);
        Matrix<double> g = Matrix<double>.Build.Dense(60, 2, (i, j) => j == 0 ? 1 : unit * i);
        Vector<double> d = Cases.Gaussian(60, random).MapIndexed((i, noise) => offset + (0.3 * i) + noise + (i >= 54 ? 50 : 0));
        SmallProblem request = Cases.Request(g, d, alpha: 1e-9) with { Misfit = new HuberMisfit() };

        Solution quick = Cases.Solve(request);
        Solution patient = Cases.Solve(request with { Options = new() { Tolerance = 1e-10, MaxIterations = 300 } });

        // The slope's standard error is about 0.008.
        Assert.That(quick.Converged);
        Assert.That(unit * quick.Model[1], Is.EqualTo(unit * patient.Model[1]).Within(0.002));
    }

    [Test]
    public void A_dummy_reading_leaves_the_inferred_noise_and_the_body_alone([Values("l2", "huber")] string misfit)
    {
        var run = CaseRun.Of("huber-gross-reading-no-sigma", "profile.csv", "--misfit", misfit);

        Assert.That((double)run.Result["inferredSigma"], Is.EqualTo(0.01).Within(20).Percent);
        Assert.That(run.Model.Max(), Is.EqualTo(0.4).Within(25).Percent, "The block's contrast");
        Assert.That(run.Codes, Has.Member("outliers").And.No.Member("no-signal"));
    }

    [Test]
    public void One_wild_datum_leaves_the_inferred_noise_alone([Range(1, 3)] int seed, [Values(30, 1e4, 1e9)] double wild)
    {
        var random = new Random(seed);
        Matrix<double> g = Cases.Blur(80, 60, 0.08);
        Vector<double> d = (g * Vector<double>.Build.Dense(60, j => 5 * Math.Sin(j / 19.0))) + Cases.Gaussian(80, random);
        double Inferred(IMisfit misfit) => Cases.Solve(
            Cases.Request(g, d) with { Sigma = null, Estimator = new AutoEstimator(), Misfit = misfit }).InferredSigma.Value;

        double clean = Inferred(misfit: null);
        d[random.Next(80)] += wild;

        Assert.That(Inferred(new HuberMisfit()), Is.EqualTo(clean).Within(12).Percent);
    }

    [Test]
    public void Noise_is_given_no_bodies([Values("auto", "chi2", "gcv")] string rule)
    {
        var run = CaseRun.Of("noise-gives-body", "noise.csv", "--estimator", rule);

        Assert.That(run.Codes, Has.Member("no-signal").And.No.Member("body-at-edge"));
        Assert.That(run.Result["bodies"].AsArray(), Is.Empty);
    }

    [Test]
    public void Noise_is_told_from_a_signal_that_no_single_datum_shows([Values(0, 1)] double signal)
    {
        Matrix<double> g = Cases.Blur(80, 60, 0.08);
        int silent = Enumerable.Range(1, 30).Count(seed => Cases.Solve(
            Cases.Request(g, Cases.Gaussian(80, new Random(seed)) + signal) with { Estimator = new AutoEstimator() })
            .Findings.Any(finding => finding.Code == "no-signal"));

        Assert.That(silent, signal == 0 ? Is.AtLeast(29) : Is.Zero);
    }

    [Test]
    public void A_dry_run_does_not_take_a_matrix_free_operator_for_a_matrix()
    {
        using var scratch = new Scratch();
        string plugin = PluginBuilder.Build(scratch["Blur.dll"], """
            using Chi2Plugins;
            [Problem("blur", "A test.")]
            public sealed class Blur : IProblem, ILinearOperator
            {
                public int Rows => 256 * 256;
                public int Columns => Rows;
                public void Apply(double[] x, double[] y) { for (int i = 0; i < Rows; i++) y[i] = x[i] + x[i ^ 1] / 2; }
                public void ApplyTransposed(double[] y, double[] x) => Apply(y, x);
                public ProblemDefinition Load(System.Threading.CancellationToken _) =>
                    new() { Operator = this, Mesh = Mesh.OfShape(256, 256), Data = new double[Rows], Synthetic = new(new double[Rows]) };
            }
            """);

        JsonNode preview = Chi2.RunPublished("invert", "--plugins", plugin, "--problem", "blur", "--dry-run", "--json").Json;

        Assert.That((double)preview["expectedBytes"] / (1 << 20), Is.InRange(135 / 1.5, 135 * 1.5));
    }

    private static double MeanSquare(ProblemDefinition problem, Solution solution) =>
        problem.Data.Select((datum, i) => Math.Pow((datum - solution.Predicted[i]) / problem.Sigma[i], 2)).Average();

    private sealed class Cauchy(double scale) : IMisfit
    {
        public double Weight(double residual) => 1 / (1 + Math.Pow(residual / scale, 2));
    }
}
