using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Stages;

/// <summary>Stands for the rest of a pipeline: it solves each problem in one pass, and keeps what it was asked.</summary>
internal sealed class Passes
{
    private const int Cells = 60;

    public List<Problem> Asked { get; } = [];

    /// <summary>Boxes of ten cells, each with its first cell and its height.</summary>
    public static double[] Boxes(params (int From, double Height)[] boxes) =>
        [.. Enumerable.Range(0, Cells).Select(cell => boxes.Where(box => cell >= box.From && cell < box.From + 10).Sum(box => box.Height))];

    /// <summary>A model under a blur, seen in 200 noisy data whose errors are stated.</summary>
    public static SmallProblem Blurred(double[] truth, double sigma, int seed, double width = 0.04)
    {
        Matrix<double> g = Cases.Blur(200, Cells, width);
        Vector<double> data = (g * Vector<double>.Build.Dense(truth)) + (sigma * Cases.Gaussian(200, new Random(seed)));
        return Cases.Request(g, data) with
        {
            Sigma = [.. Enumerable.Repeat(sigma, 200)],
            Estimator = new Estimators.AutoEstimator(),
            AlphaOptions = new(),
        };
    }

    public Fit Next(Problem problem)
    {
        Asked.Add(problem);
        return GaussNewton.Solve(problem, null, _ => { });
    }
}
