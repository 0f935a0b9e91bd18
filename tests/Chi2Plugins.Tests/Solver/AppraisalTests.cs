using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Chi2Plugins.Tests.Solver;

[Units]
public class AppraisalTests
{
    private static readonly Matrix<double> G = Cases.Blur(20, 30, 0.1);
    private static readonly double[] Sigma = [.. Enumerable.Range(0, 20).Select(i => 0.05 + (0.01 * i))];

    [Test]
    public void Standard_deviations_match_Monte_Carlo([Range(0, 1)] int order)
    {
        var random = new Random(1);
        SmallProblem request = Cases.Request(G, new double[20], order, alpha: 2) with { Sigma = Sigma };
        double[][] models = [.. Enumerable.Range(0, 3000).Select(
            _ => Cases.Solve(request with { Data = [.. Cases.Gaussian(20, random).Zip(Sigma, (z, sigma) => z * sigma)] }).Model)];

        Appraisal appraisal = Cases.Solve(request with { Options = new() { Appraise = true } }).Appraisal;
        Assert.That(appraisal.StandardDeviation,
            Is.EqualTo(Enumerable.Range(0, 30).Select(j => models.Select(m => m[j]).StandardDeviation())).Within(5).Percent);
    }

    [Test]
    public void Resolution_matches_the_dense_formula([Range(0, 2)] int order)
    {
        Matrix<double> a = G.MapIndexed((i, _, value) => value / Sigma[i]), l = Cases.Differences(30, order);
        Matrix<double> normal = a.TransposeThisAndMultiply(a);
        Solution solution = Cases.Solve(
            Cases.Request(G, Sigma, order, alpha: 2) with { Sigma = Sigma, Options = new() { Appraise = true } });
        Assert.That(solution.Appraisal.Resolution,
            Is.EqualTo((normal + (4 * l.TransposeThisAndMultiply(l))).Solve(normal).Diagonal().ToArray()).Within(1e-8));
    }

    [Test]
    public void The_depth_of_investigation_is_a_share_of_each_columns_resolution()
    {
        Appraisal appraisal = Cases.Draws(1, FocusingTests.Suite("block", "Solver:Appraise=true", "Stabilizer:Name=tikhonov"))[0]
            .Solution.Appraisal;
        double[] column = [.. appraisal.Resolution.Where((_, cell) => cell % 50 == 25)];
        Assert.That(appraisal.Doi[125], Is.EqualTo((column[0] + column[1] + (column[2] / 2)) / column.Sum()).Within(1e-12));
    }

    [Test]
    public void A_joint_regional_field_is_the_same_as_unpenalized_columns([Range(0, 2)] int degree)
    {
        Vector<double> d = Cases.Gaussian(20, new Random(degree)), w = Vector<double>.Build.Dense(20, i => 1 / Sigma[i]);
        Matrix<double> powers = Matrix<double>.Build.Dense(20, degree + 1, (i, k) => Math.Pow(i, k));
        Vector<double> expected = Cases.Stacked(
            G.Append(powers).MapIndexed((i, _, value) => value * w[i]), d.PointwiseMultiply(w),
            Matrix<double>.Build.DenseIdentity(30, 31 + degree), 2);

        var regional =
            new Trend(0, Engine.RegionalOptions.Powers([[.. Enumerable.Range(0, 20).Select(i => 5e5 + i)]], degree), IsJoint: true);
        Solution solution = Cases.Solve(Cases.Request(G, d, alpha: 2) with { Sigma = Sigma, Trend = regional });
        Assert.That(solution.Model, Is.EqualTo(expected.Take(30)).Within(1e-8));
        Assert.That(solution.Regional, Is.EqualTo((powers * expected.SubVector(30, degree + 1)).ToArray()).Within(1e-8));
        Assert.That(solution.Spectrum.DegreesOfFreedom, Is.EqualTo(19 - degree));
    }

    [Test]
    public void A_removed_regional_field_is_the_best_fit_to_the_data()
    {
        double[] x = [.. Enumerable.Range(0, 20).Select(i => (double)i)], line = [.. x.Select(at => 3 - (0.5 * at))];
        Solution solution = Cases.Solve(
            Cases.Request(G, line, alpha: 1) with { Trend = new(7, Engine.RegionalOptions.Powers([x], 1), IsJoint: false) });
        Assert.That(solution.Regional, Is.EqualTo(line).Within(1e-10));
        Assert.That(solution.Model, Has.All.EqualTo(0).Within(1e-10));
    }

    [TestCase(0.2, "does not fit")]
    [TestCase(5, "overstated")]
    public void Errors_that_the_residuals_contradict_are_reported(double factor, string words)
    {
        var result = Cases.Draws(1, "Problem:Name=shaw")[0];
        double[] sigma = [.. result.Problem.Sigma.Select(value => value * factor)];
        Assert.That(Cases.Solve(result.Problem with { Sigma = sigma }).Warnings, Has.Some.Contains(words));
    }
}
