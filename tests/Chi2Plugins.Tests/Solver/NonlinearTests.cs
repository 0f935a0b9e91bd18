using Chi2Plugins.Engine;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class NonlinearTests
{
    [Test]
    public void Gauss_Newton_steps_end_where_the_gradient_vanishes([Range(1, 4)] int seed, [Range(0, 2)] int order)
    {
        var random = new Random(seed);
        Matrix<double> g = Cases.Blur(30, 20, 0.1), l = Cases.Differences(20, order);
        Vector<double> d = (g * Vector<double>.Build.Dense(20, j => Math.Exp(3 * Math.Sin(seed + (j / 4.0))))) + Cases.Gaussian(30, random);

        Solution solution = Cases.Solve(Cases.Request(g, d, order, alpha: 3) with
        {
            Nonlinear = new Exponential(g),
            Options = new() { Tolerance = 1e-7, MaxIterations = 300 },
        });

        var model = Vector<double>.Build.Dense(solution.Model);
        Vector<double> pull = g.TransposeThisAndMultiply(d - (g * model.PointwiseExp())).PointwiseMultiply(model.PointwiseExp());
        Assert.That(solution.Converged);
        Assert.That(Cases.RelativeError(pull, 9 * l.TransposeThisAndMultiply(l * model)), Is.LessThan(1e-3));
        Assert.That(solution.Predicted, Is.EqualTo((g * model.PointwiseExp()).ToArray()).Within(1e-9));
    }

    [Test]
    public void A_wrong_Jacobian_is_never_called_converged()
    {
        Matrix<double> g = Cases.Blur(30, 20, 0.1);
        Solution solution = Cases.Solve(
            Cases.Request(g, g * Vector<double>.Build.Dense(20, 5.0), alpha: 1) with { Nonlinear = new Exponential(g, sign: -1) });

        Assert.That(solution.Converged, Is.False);
        Assert.That(solution.Findings.Single(finding => finding.Code == "not-settled").Message, Does.Contain("cut short"));
    }

    [TestCase("Estimator=auto")]
    [TestCase("Estimator=chi2")]
    [TestCase("Estimator=upre")]
    [TestCase("Estimator=gcv")]
    [TestCase("Estimator=mdp")]
    [TestCase("Stabilizer=tv")]
    [TestCase("Stabilizer:Order=2")]
    [TestCase("Misfit=huber")]
    [TestCase("Model:Upper=27")]
    [TestCase("Noise:HideSigma=true")]
    [TestCase("Solver:Path=large")]
    [TestCase("Solver:Appraise=true")]
    public void Every_method_serves_a_nonlinear_problem(string setting)
    {
        InversionResult result = Cases.Draws(1, "Problem=fin", "Noise:OfMax=0.001", setting)[0];
        Assert.That(result.Solution.Converged);
        Assert.That(result.RelativeError, Is.LessThan(0.15));
    }

    [Test]
    public void A_sounding_is_fitted_from_any_uniform_start([Values("auto", "chi2", "upre", "mdp")] string rule)
    {
        var sounding = new Sounding();
        var estimator = (IEstimator)Cases.Catalog.OfKind(PluginKind.Estimator).Single(entry => entry.Name == rule).Create();
        for (int draw = 1; draw <= 10; draw++)
        {
            Vector<double> noise = Cases.Gaussian(Sounding.Sigma.Length, new Random(draw));
            double[] data = [.. sounding.Response(Sounding.Truth).Select((exact, i) => exact + (Sounding.Sigma[i] * noise[i]))];
            foreach (double decades in (double[])[0, 1, 2.5, 3, 4, 5])
            {
                double[] start = [.. Sounding.Truth.Select(_ => decades)];
                Solution solution = Cases.Solve(new SmallProblem
                {
                    Nonlinear = sounding,
                    Operator = sounding.JacobianAt(start),
                    Start = start,
                    Mesh = Mesh.Indexed(Sounding.Layers),
                    Data = data,
                    Sigma = Sounding.Sigma,
                    Estimator = estimator,
                    Stabilizer = new Stabilizers.TikhonovStabilizer { Options = { Order = 1 } },
                });

                Assert.That(solution.Converged, $"Draw {draw} from 10^{decades}");
                Assert.That(solution.MisfitPerDatum, Is.AtMost(1.3), $"Draw {draw} from 10^{decades}");
            }
        }
    }

    [Test]
    public void An_even_loss_gives_the_rod_a_catenary()
    {
        double[] temperature = new Chi2Plugins.Problems.FinProblem().Response([.. Enumerable.Repeat(9.0, 400)]);
        Assert.That(temperature,
            Is.EqualTo(Enumerable.Range(0, 400).Select(i => Math.Cosh(3 * (((i + 0.5) / 400) - 0.5)) / Math.Cosh(1.5))).Within(1e-4));
    }

    /// <summary>d = G exp(m), whose first full step from zero overshoots by many orders of magnitude.</summary>
    private sealed class Exponential(Matrix<double> g, int sign = 1) : INonlinearOperator
    {
        public double[] Response(double[] model) => [.. g * Vector<double>.Build.Dense(model).PointwiseExp()];

        public ILinearOperator JacobianAt(double[] model) =>
            MatrixOperator.Create(g.RowCount, g.ColumnCount, (i, j) => sign * g[i, j] * Math.Exp(model[j]));
    }
}
