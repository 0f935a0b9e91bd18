using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Units]
public class LargePathTests
{
    private static readonly Dictionary<string, string[]> Problems = new()
    {
        ["section"] = FocusingTests.Suite("two-bodies", "Stabilizer:Name=tikhonov"),
        ["tomo"] = ["Problem:Name=tomo", "Problem:Side=24", "Noise:OfMax=0.03"],
        ["tomo, gradient"] = ["Problem:Name=tomo", "Problem:Side=24", "Noise:OfMax=0.03", "Stabilizer:Order=1"],
        ["focused"] = FocusingTests.Suite("block", "Model:Lower=0", "Model:Upper=1"),
    };

    [Test]
    public void Alpha_is_within_five_percent_of_the_exact_one(
        [Values("section", "tomo", "tomo, gradient")] string problem, [Values("chi2", "mdp")] string estimator)
    {
        (InversionResult exact, InversionResult large) = BothPaths(
            [.. Problems[problem], $"Estimator:Name={estimator}", "Estimator:Theta=0.9999"]);
        Assert.That(large.Solution.Alpha, Is.EqualTo(exact.Solution.Alpha).Within(5).Percent);
    }

    [Test]
    public void The_error_is_within_five_percent_of_the_exact_one(
        [Values("section", "tomo", "tomo, gradient")] string problem, [Values("upre", "gcv", "auto")] string estimator)
    {
        (InversionResult exact, InversionResult large) = BothPaths([.. Problems[problem], $"Estimator:Name={estimator}"]);
        Assert.That(large.RelativeError, Is.EqualTo(exact.RelativeError).Within(5).Percent);
    }

    [TestCase("Estimator:Name=auto")]
    [TestCase("Estimator:Name=chi2")]
    [TestCase("Noise:HideSigma=true")]
    [TestCase("Regional:Degree=1")]
    [TestCase("Stabilizer:Name=tikhonov")]
    public void Bounded_models_agree_with_the_exact_path(string setting)
    {
        (InversionResult exact, InversionResult large) = BothPaths([.. Problems["focused"], setting]);
        Assert.That(Cases.RelativeError(large.Solution.Model, exact.Solution.Model), Is.LessThan(0.1));
        Assert.That(large.Solution.Model, Has.All.InRange(0, 1));
    }

    /// <summary>The reference lies 200 times the model's variation away, along a direction that the penalty leaves free.</summary>
    [Test]
    public void The_paths_agree_under_a_penalty_with_a_null_space_whatever_the_offset(
        [Values("gravity1d", "shaw", "phillips", "tomo")] string problem, [Values(1, 2)] int order, [Values("auto", "mdp")] string rule)
    {
        string[] size = problem == "tomo" ? ["Problem:Side=24", "Model:Reference=-800"] : ["Problem:Size=300", "Model:Reference=-400"];
        (InversionResult exact, InversionResult large) =
            BothPaths([$"Problem:Name={problem}", .. size, "Noise:OfMax=0.02", $"Stabilizer:Order={order}", $"Estimator:Name={rule}"]);

        Assert.That(large.Solution.Converged);
        Assert.That(large.Solution.Alpha, Is.EqualTo(exact.Solution.Alpha).Within(10).Percent);
        Assert.That(Cases.RelativeError(Detail(large.Solution.Model), Detail(exact.Solution.Model)), Is.LessThan(0.1));
    }

    [Test]
    public void A_model_that_lies_in_the_null_space_and_touches_a_bound_is_found()
    {
        (InversionResult exact, InversionResult large) =
            BothPaths(["Problem:Name=deriv2", "Problem:Size=500", "Noise:OfMax=0.01", "Stabilizer:Order=2", "Model:Lower=0.003"]);
        Assert.That(large.Solution.Converged);
        Assert.That(Cases.RelativeError(large.Solution.Model, exact.Solution.Model), Is.LessThan(0.01));
    }

    [Test]
    public void Multigrid_inverts_a_penalty_and_finds_its_null_space_as_the_banded_factor_does(
        [Values(2, 3)] int axes, [Values(1, 2)] int order, [Values] bool hasHoles)
    {
        var mesh = new Mesh([.. Enumerable.Range(0, axes).Select(axis => Axis.Uniform(new("x"), 0, 1, axes == 2 ? 37 + axis : 9 + axis))]);
        var request = Cases.Request(Cases.Gaussian(3, mesh.Count, new Random(1)), [1, 2, 3], order) with { Mesh = mesh };
        var weighted = new WeightedProblem(request.Posed);
        Iterate start = StartingModels.Reference(weighted);
        Quadratic problem = weighted.Pose(Penalization.Next(weighted, start), start.Reference, start);
        int[] cells = [.. Enumerable.Range(0, mesh.Count).Where(cell => !hasHoles || cell % 53 != 7)];
        double[] b = problem.Penalty.Apply(Cases.Gaussian(cells.Length, new Random(2)).ToArray().Scatter(cells, mesh.Count));

        var multigrid = new MultigridInverse(problem, cells);
        BandedInverse banded = BandedInverse.TryCreate(problem, cells);

        double[] exact = banded.Apply(b);
        double Error(double[] x) => Math.Sqrt(problem.Penalty.Value(Vectors.Difference(x, exact)) / problem.Penalty.Value(exact));
        Assert.That(multigrid.IsReliable);
        Assert.That(multigrid.NullVectors.Count(), Is.EqualTo(banded.NullVectors.Count()));
        Assert.That(Error(multigrid.Solve(b)), Is.LessThan(1e-5));
        Assert.That(Error(multigrid.Apply(b)), Is.LessThan(0.02));
    }

    [Test]
    public void Probed_standard_deviations_agree_with_the_exact_ones()
    {
        (InversionResult exact, InversionResult large) = BothPaths([.. Problems["section"], "Solver:Appraise=true"]);
        Assert.That(
            Cases.RelativeError(large.Solution.Appraisal.StandardDeviation, exact.Solution.Appraisal.StandardDeviation), Is.LessThan(0.2));
    }

    [Test]
    public void Lanczos_solves_shifted_systems_and_integrates_exactly_once_it_has_spanned_the_space([Range(1, 5)] int seed)
    {
        var random = new Random(seed);
        Matrix<double> h = Cases.Gaussian(15, 25, random), k = h * h.Transpose();
        Vector<double> b = Cases.Gaussian(15, random), expected = (k + (0.3 * Matrix<double>.Build.DenseIdentity(15))).Solve(b);
        var run = new Lanczos(vector => [.. k * Vector<double>.Build.Dense(vector)], [.. b], 15);
        while (run.CanStep)
        {
            run.Step();
        }

        Assert.That(run.Solve(0.3, 15), Is.EqualTo(expected.ToArray()).Within(1e-9));
        Assert.That(run.Quadrature().Sum(rule => rule.Weight / (rule.Node + 0.3)), Is.EqualTo(b * expected).Within(1e-9));
    }

    private static IEnumerable<double> Detail(double[] model) => model.Select(value => value - model.Average());

    private static (InversionResult Exact, InversionResult Large) BothPaths(string[] settings) =>
        (Cases.Draws(1, [.. settings, "Solver:Path=exact"])[0], Cases.Draws(1, [.. settings, "Solver:Path=large"])[0]);
}
