using System.Globalization;
using Chi2Plugins.Estimators;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Units]
public class TikhonovTests
{
    private static IEnumerable<TestCaseData> TextbookAlphas() => File.ReadLines(Repository.Reference("tikhonov/alphas.csv")).Skip(1)
        .Select(line => line.Split(','))
        .Select(row =>
            new TestCaseData(int.Parse(row[0], CultureInfo.InvariantCulture), row[1], double.Parse(row[2], CultureInfo.InvariantCulture)));

    [TestCaseSource(nameof(TextbookAlphas))]
    public void Every_rule_finds_the_textbook_alpha(int order, string rule, double alpha)
    {
        IEstimator estimator = rule switch
        {
            "chi2" => new ChiSquaredEstimator { Options = { Theta = 0.999999 } },
            "mdp" => new DiscrepancyEstimator(),
            "upre" => new UpreEstimator(),
            "gcv" => new GcvEstimator(),
            _ => new LCurveEstimator(),
        };

        SolverStep step = Cases.Solve(Cases.TikhonovReference(order) with { Estimator = estimator }).History.Single();

        Assert.That(step.Alpha, Is.EqualTo(alpha).Within(1).Percent);
        Assert.That(step.Status, Is.EqualTo(EstimateStatus.Found));
        Assert.That(step.Evaluations, rule == "chi2" ? Is.InRange(1, 10) : Is.Positive);
    }

    [Test]
    public void Models_match_the_reference([Range(0, 2)] int order)
    {
        Solution solution = Cases.Solve(Cases.TikhonovReference(order) with { AlphaOptions = new() { Alpha = 5 } });

        Assert.That(solution.Model, Is.EqualTo(Repository.Column(Repository.Reference("tikhonov/models.csv"), $"order{order}_alpha5"))
            .Within(1e-8));
    }

    [Test]
    public void Solution_and_spectrum_match_dense_formulas([Values(8, 20, 45)] int rows, [Range(0, 2)] int order)
    {
        var random = new Random(rows + order);
        Matrix<double> g = Cases.Gaussian(rows, 20, random), l = Cases.Differences(20, order);
        Vector<double> d = Cases.Gaussian(rows, random), reference = Cases.Gaussian(20, random);
        Matrix<double> root = Cases.Gaussian(rows, 2 * rows, random), covariance = root.TransposeAndMultiply(root) / rows;
        Matrix<double> w = covariance.Cholesky().Factor.Inverse(), a = w * g;
        Vector<double> b = w * (d - (g * reference)), x = Cases.Stacked(a, b, l, 2);
        double influence = (a * (a.TransposeThisAndMultiply(a) + (4 * l.TransposeThisAndMultiply(l))).Solve(a.Transpose())).Trace();

        Solution solution = Cases.Solve(
            Cases.Request(g, d, order, alpha: 2) with { Covariance = covariance.ToArray(), Reference = [.. reference] });

        Spectrum spectrum = solution.Spectrum;
        Assert.That(solution.Model, Is.EqualTo((reference + x).ToArray()).Within(1e-9));
        Assert.That(spectrum.Residual(2), Is.EqualTo((b - (a * x)).ToArray()).Within(1e-9));
        Assert.That(spectrum.Misfit(2), Is.EqualTo(Math.Pow((b - (a * x)).L2Norm(), 2)).Within(1e-8));
        Assert.That(spectrum.Penalty(2), Is.EqualTo(Math.Pow((l * x).L2Norm(), 2)).Within(1e-8));
        Assert.That(spectrum.Trace(2), Is.EqualTo(rows - influence).Within(1e-8));
        Assert.That(spectrum.DegreesOfFreedom, Is.EqualTo(rows - order));
    }

    [Test]
    public void Intersecting_null_spaces_are_refused_by_name()
    {
        Matrix<double> blindToConstants = Cases.Gaussian(5, 9, new Random(1)) * Cases.Differences(10, 1);

        Assert.That(
            () => Cases.Solve(Cases.Request(blindToConstants, [1, 2, 3, 4, 5], order: 1, alpha: 1)),
            Throws.TypeOf<InputException>().With.Message.Contains("null spaces"));
    }

    [Test]
    public void Rules_say_when_they_fail()
    {
        var noSignal = new Spectrum([4, 2, 1], [0.1, 0.1, 0.1]);
        var understatedNoise = new Spectrum([4, 2, 1], [90, 50, 9], remainder: 500, remainderCount: 10);

        Assert.That(new ChiSquaredEstimator().Choose(noSignal).Status, Is.EqualTo(EstimateStatus.NoRoot));
        Assert.That(new ChiSquaredEstimator().Choose(understatedNoise).Status, Is.EqualTo(EstimateStatus.NoRoot));
        Assert.That(new DiscrepancyEstimator().Choose(noSignal).Status, Is.EqualTo(EstimateStatus.NoRoot));
        Assert.That(new UpreEstimator().Choose(noSignal).Status, Is.EqualTo(EstimateStatus.OnEdge));
        Assert.That(new GcvEstimator().Choose(noSignal).Status, Is.EqualTo(EstimateStatus.OnEdge));
        Assert.That(new LCurveEstimator().Choose(noSignal).Status, Is.Not.EqualTo(EstimateStatus.Found));
    }

    [Test]
    public void The_filtered_principle_counts_only_the_nodes_that_it_keeps()
    {
        // With one node kept, 10 α² / (4 + α²) = 1.
        var estimator = new ChiSquaredEstimator { Options = { Theta = 1, Filter = 0.1 } };

        Assert.That(estimator.Choose(new Spectrum([2, 0.01], [10, 7], 30, 5)).Alpha, Is.EqualTo(2.0 / 3).Within(1e-8));
    }
}
