using System.Globalization;
using Chi2Plugins.Estimators;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

/// <summary>Small inputs at the extremes of conditioning and precision. The expected values come from NumPy and SciPy.</summary>
[Inversions]
public class HardCaseTests
{
    [Test]
    public void A_bounded_solve_at_a_tiny_alpha_reaches_the_minimizer()
    {
        var run = CaseRun.Of("bounded-solve-stops-short", "d.csv", "--matrix", "K.csv", "--bounds", "0", "inf", "--alpha", "1e-8");
        double objective = run.Residual.Sum(r => r * r) + (1e-16 * run.Model.Sum(m => m * m));

        Assert.That((string)run.Result["status"], Is.EqualTo("converged"));
        Assert.That(objective, Is.EqualTo(7.7282e-5).Within(0.01).Percent);
        Assert.That(Cases.RelativeError(run.Model, Values("bounded-solve-stops-short/right.csv")), Is.LessThan(1e-3));
    }

    [Test]
    public void A_bounded_solve_of_precise_data_at_order_two_reaches_the_minimizer()
    {
        var run = CaseRun.Of(
            "bounded-solve-stops-short", "precise.csv", "--matrix", "K.csv", "--bounds", "0", "inf", "--sigma", "2.4e-6", "--order", "2",
            "--alpha", "1");
        double roughness = (Cases.Differences(run.Model.Length, 2) * Vector<double>.Build.Dense(run.Model)).Sum(value => value * value);

        Assert.That((string)run.Result["status"], Is.EqualTo("converged"));
        Assert.That(run.Residual.Sum(r => Math.Pow(r / 2.4e-6, 2)) + roughness, Is.EqualTo(109.522).Within(0.01).Percent);
        Assert.That((double)run.Result["misfitPerDatum"], Is.EqualTo(0.90).Within(0.01));
        Assert.That(run.Codes, Has.No.Member("overfit"), "The bounds hold all but two cells, which cannot fit noise.");
    }

    [Test]
    public void A_well_conditioned_system_without_errors_is_solved_and_its_noise_called_unknown([Values("G.csv", "I.csv")] string matrix)
    {
        var run = CaseRun.Of("well-conditioned-no-sigma", "d.csv", "--matrix", matrix);
        Vector<double> exact = Numbers($"well-conditioned-no-sigma/{matrix}").Solve(Values("well-conditioned-no-sigma/d.csv"));

        Assert.That(Cases.RelativeError(run.Model, exact), Is.LessThan(1e-3));
        Assert.That(run.Codes, Has.Member("unknown-noise").And.No.Member("guarded"));
    }

    [Test]
    public void A_precise_regression_is_fitted_to_its_noise([Values(1e-3, 1e-6, 1e-9)] double sigma, [Values] bool isSigmaGiven)
    {
        var random = new Random(1);
        Matrix<double> g = Cases.Gaussian(30, 3, random);
        Vector<double> d = (g * Vector<double>.Build.Dense([1, -2, 3])) + (sigma * Cases.Gaussian(30, random)), plain = g.QR().Solve(d);

        Solution solution = Automatic(g, d, isSigmaGiven ? sigma : null);

        double Misfit(Vector<double> model) => Math.Pow((d - (g * model)).L2Norm() / sigma, 2);
        Assert.That(Misfit(Vector<double>.Build.Dense(solution.Model)), Is.EqualTo(Misfit(plain)).Within(1));
        Assert.That(solution.InferredSigma ?? sigma, Is.EqualTo(sigma).Within(35).Percent);
        Assert.That(solution.Findings.Select(finding => finding.Code), Has.No.Member("poor-fit"));
    }

    [Test]
    public void Giving_every_row_twice_leaves_the_inferred_noise_alone([Values(20, 40, 60)] int columns)
    {
        var random = new Random(columns);
        Matrix<double> g = Cases.Blur(40, columns, 0.1);
        Vector<double> d = (g * Vector<double>.Build.Dense(columns, j => Math.Sin(3.0 * j / columns))) + (0.3 * Cases.Gaussian(40, random));

        Solution once = Automatic(g, d, null), twice = Automatic(g.Stack(g), d.Concat(d), null);

        Assert.That(once.InferredSigma, Is.EqualTo(0.3).Within(30).Percent);
        Assert.That(twice.InferredSigma, Is.EqualTo(once.InferredSigma).Within(2).Percent);
        Assert.That(twice.Findings.Select(finding => finding.Code), Has.Member("repeated-data"));
    }

    [Test]
    public void An_inferred_sigma_that_is_only_the_floor_is_called_so([Values(0, 0.3)] double noise)
    {
        Matrix<double> g = Cases.Blur(60, 60, 0.3);
        Vector<double> d = (g * Vector<double>.Build.Dense(60, j => Math.Sin(j / 20.0) / 4)) + (noise * Cases.Gaussian(60, new Random(1)));

        Solution solution = Automatic(g, d, null);
        Assert.That(solution.Findings.Select(finding => finding.Code), Has.Member(noise > 0 ? "inferred-sigma" : "noise-floor"));
    }

    [TestCase("0.01", true)]
    [TestCase("4.27", false)]
    public void A_fixed_alpha_that_fits_the_noise_is_reported(string alpha, bool isReported)
    {
        var run = CaseRun.Of("fixed-alpha-overfit", "p.csv", "--stabilizer", "bodies", "--alpha", alpha);

        Assert.That(run.Codes.Contains("overfit"), Is.EqualTo(isReported));
    }

    [Test]
    public void An_estimated_resolution_is_labelled_and_near_the_exact_one()
    {
        var run = CaseRun.Of(
            "large-path-appraisal", "d.csv", "--matrix", "G.csv", "--sigma", "0.02", "--alpha", "10", "--appraise",
            "--set", "Solver:Path=large");
        Matrix<double> a = Numbers("large-path-appraisal/G.csv") / 0.02, gram = a.TransposeThisAndMultiply(a);
        Vector<double> exact = (gram + (100 * Matrix<double>.Build.DenseIdentity(a.ColumnCount))).Solve(gram).Diagonal();

        Assert.That((double[])[exact.Min(), exact.Max()], Is.EqualTo((double[])[0.396, 0.673]).Within(0.001));
        Assert.That(run.Resolution, Has.All.InRange(0, 1));
        Assert.That(Cases.RelativeError(run.Resolution, exact), Is.LessThan(0.2));
        Assert.That(run.Codes, Has.Member("estimated-appraisal"));
        Assert.That(run.Report, Does.Contain("Resolution, linearized, estimated"));
    }

    [Test]
    public void The_misfit_that_the_best_alpha_leaves_in_precise_data_is_no_poor_fit()
    {
        var run = CaseRun.Of("large-path-appraisal", "d.csv", "--matrix", "G.csv", "--sigma", "0.02");
        Assert.That(run.Codes, Has.No.Member("poor-fit"));
    }

    private static Solution Automatic(Matrix<double> g, IEnumerable<double> data, double? sigma) => Cases.Solve(
        Cases.Request(g, data) with
        {
            Sigma = sigma is double level ? [.. data.Select(_ => level)] : null,
            Estimator = new AutoEstimator(),
            AlphaOptions = new(),
        });

    private static Vector<double> Values(string file) =>
        Vector<double>.Build.Dense(Repository.Column(Repository.Reference($"cases/{file}"), "value"));

    private static Matrix<double> Numbers(string file) => Matrix<double>.Build.DenseOfRows(
        File.ReadLines(Repository.Reference($"cases/{file}"))
            .Select(line => line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture))));
}
