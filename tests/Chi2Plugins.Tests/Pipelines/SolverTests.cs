using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Pipelines;

[Units]
public class SolverTests
{
    [Test]
    public void Tsvd_agrees_with_a_dense_SVD([Values(1, 4, 9)] int rank, [Values(20, 45)] int rows)
    {
        (Matrix<double> g, Vector<double> data) = Blurred(rows);
        var svd = g.Svd();
        Vector<double> expected = Enumerable.Range(0, rank)
            .Select(i => svd.U.Column(i) * data / svd.S[i] * svd.VT.Row(i))
            .Aggregate((sum, term) => sum + term);

        Assert.That(Cases.RelativeError(ModelAt(rank, "tsvd", g, data), expected), Is.LessThan(1e-8));
    }

    /// <summary>Step k minimizes the residual over the span of Aᵀb, (AᵀA)Aᵀb, and so on to k vectors.</summary>
    [Test]
    public void Lsqr_is_the_least_squares_solution_in_its_Krylov_space([Range(1, 4)] int step, [Values(20, 45)] int rows)
    {
        (Matrix<double> g, Vector<double> data) = Blurred(rows);
        Matrix<double> normal = g.TransposeThisAndMultiply(g);
        var powers = Enumerable.Range(0, step).Select(k => (normal.Power(k) * g.TransposeThisAndMultiply(data)).Normalize(2));
        Matrix<double> basis = Matrix<double>.Build.DenseOfColumnVectors(powers).QR().Q;

        Assert.That(Cases.RelativeError(ModelAt(step, "lsqr", g, data), basis * (g * basis).QR().Solve(data)), Is.LessThan(1e-7));
    }

    [Test]
    public void Every_estimator_stops_a_solver_near_its_best(
        [Values("tsvd", "lsqr")] string solver, [Values("auto", "chi2", "upre", "gcv", "mdp", "lcurve")] string estimator)
    {
        double Error(string choice) => Cases.Draws(4, "Problem:Name=shaw", "Problem:Size=64", $"Solver:Name={solver}", choice)
            .Average(result => result.RelativeError.Value);

        double best = Enumerable.Range(4, 4).Min(step => Error($"Solver:Step={step}"));

        Assert.That(Error($"Estimator:Name={estimator}"), Is.LessThan(2 * best));
    }

    [Test]
    public void A_solvers_model_keeps_to_the_bounds([Values("tsvd", "lsqr")] string solver)
    {
        var result = Cases.Draws(1, "Problem:Name=phillips", $"Solver:Name={solver}", "Model:Lower=0")[0];

        Assert.That(result.Solution.Model, Has.None.Negative);
        Assert.That(result.RelativeError, Is.LessThan(0.05));
    }

    internal static (Matrix<double> G, Vector<double> Data) Blurred(int rows)
    {
        var random = new Random(rows);
        Matrix<double> g = Cases.Blur(rows, 30, 0.1);
        return (g, (g * Cases.Gaussian(30, random)) + (0.01 * Cases.Gaussian(rows, random)));
    }

    internal static double[] ModelAt(int step, string solver, Matrix<double> g, Vector<double> data) =>
        Cases.Solve(Cases.Problem(g, data, 0.01), $"Solver:Name={solver}", $"Solver:Step={step}", "Stabilizer:Order=0").Solution.Model;
}
