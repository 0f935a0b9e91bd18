using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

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

    [Test]
    public void A_penalty_that_the_large_path_cannot_invert_is_reported([Values(0, 2)] int order)
    {
        (InversionResult exact, InversionResult large) = BothPaths(["Problem:Name=shaw", $"Stabilizer:Order={order}"]);
        Assert.That(exact.Warnings, Has.None.Contains("large-scale"));
        Assert.That(large.Warnings.Any(warning => warning.Contains("large-scale")), Is.EqualTo(order == 2));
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

    private static (InversionResult Exact, InversionResult Large) BothPaths(string[] settings) =>
        (Cases.Draws(1, [.. settings, "Solver:Path=exact"])[0], Cases.Draws(1, [.. settings, "Solver:Path=large"])[0]);
}
