using Chi2Plugins.Estimators;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Chi2Plugins.Tests.Solver;

/// <summary>
/// The paper's theorem: for m &lt; n, the functional's minimum is χ² with m + p − n degrees of freedom and non-centrality c.
/// </summary>
[Units]
public class TheoremTests
{
    private const int Rows = 12, Columns = 20, Draws = 3000;
    private const double Alpha = 1.5;

    [Test]
    public void The_minimum_has_the_mean_and_variance_of_a_chi_squared([Range(0, 2)] int order, [Values] bool central)
    {
        var random = new Random(order);
        Matrix<double> g = Cases.Blur(Rows, Columns, 0.1), l = Cases.Differences(Columns, order), spread = l.PseudoInverse() / Alpha;
        Vector<double> mean = central ? Vector<double>.Build.Dense(Columns) : 2 * Cases.Gaussian(Columns, random);
        Vector<double> fitOfMean = Cases.Stacked(g, g * mean, l, Alpha);
        double c = Math.Pow((g * (fitOfMean - mean)).L2Norm(), 2) + Math.Pow(Alpha * (l * fitOfMean).L2Norm(), 2);
        SmallProblem request = Cases.Request(g, new double[Rows], order, Alpha) with { Expected = [.. mean] };

        double[] minima = [.. Enumerable.Range(0, Draws).Select(_ =>
        {
            Vector<double> truth = mean + (spread * Cases.Gaussian(l.RowCount, random));
            SolverStep step = Cases.Solve(request with { Data = [.. (g * truth) + Cases.Gaussian(Rows, random)] }).History[0];
            return (Rows * step.MisfitPerDatum) + (Alpha * Alpha * step.Penalty);
        })];

        // Four standard errors, from the distribution's second and fourth cumulants.
        double freedom = Rows - order, variance = 2 * (freedom + (2 * c)), fourth = 48 * (freedom + (4 * c));
        Assert.That(Cases.Solve(request).Spectrum.Noncentrality(Alpha), Is.EqualTo(c).Within(1e-8));
        Assert.That(minima.Mean(), Is.EqualTo(freedom + c).Within(4 * Math.Sqrt(variance / Draws)));
        Assert.That(minima.Variance(), Is.EqualTo(variance).Within(4 * Math.Sqrt((fourth + (2 * variance * variance)) / Draws)));
    }

    [Test]
    public void The_non_central_rule_meets_its_equation()
    {
        double[] truth = Repository.Column(Repository.Reference("tikhonov/models.csv"), "truth");
        SmallProblem request = Cases.TikhonovReference(0) with { Estimator = new ChiSquaredEstimator { Options = { Theta = 1 } } };

        Solution solution = Cases.Solve(request with { Expected = [.. truth.Select(value => 0.8 * value)] });

        Spectrum spectrum = solution.Spectrum;
        Assert.That(spectrum.Functional(solution.Alpha) - spectrum.Noncentrality(solution.Alpha), Is.EqualTo(30).Within(1e-6));
        Assert.That(solution.Alpha, Is.GreaterThan(Cases.Solve(request).Alpha));
    }
}
