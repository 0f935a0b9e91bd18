using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;
using Chi2Plugins.Numerics;

/// <summary>Landweber's iteration, x ← x + ωAᵀ(b − Ax). After k steps it is much like Tikhonov's solution for α² = 1/(ωk).</summary>
[Solver("sample-name", "Landweber's iteration, stopped early.")]
internal sealed class SampleSolver : ISolver, IConfigurable<SampleSolverOptions>
{
    public SampleSolverOptions Options { get; } = new();

    public RegularizationPath Solve(LeastSquaresProblem problem)
    {
        double omega = 1 / SquaredNorm(problem.Operator);
        return problem.PathThrough(b => Steps(problem, b, omega));
    }

    private IEnumerable<PathPoint> Steps(LeastSquaresProblem problem, double[] b, double omega)
    {
        ILinearOperator a = problem.Operator;
        double[] x = new double[a.Columns], fitted = new double[a.Rows], descent = new double[a.Columns];
        for (int k = 1, shown = 0; k <= Options.MostSteps; k++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            a.Apply(x, fitted);
            a.ApplyTransposed(Vectors.Difference(b, fitted), descent);
            Vectors.AddScaled(x, omega, descent);

            // Late steps change little, so the estimator is shown fewer of them.
            if (k > 1.2 * shown)
            {
                shown = k;
                yield return new PathPoint(x, Damping: 1 / Math.Sqrt(omega * k));
            }
        }
    }

    /// <summary>‖A‖², by the power method.</summary>
    private static double SquaredNorm(ILinearOperator a)
    {
        double[] u = new double[a.Rows], v = [.. Enumerable.Range(1, a.Columns).Select(j => 1.0 / j)];
        for (int step = 0; step < 30; step++)
        {
            a.Apply(Vectors.Scaled(v, 1 / Vectors.Norm(v)), u);
            a.ApplyTransposed(u, v);
        }

        return Vectors.Norm(v);
    }
}

internal sealed class SampleSolverOptions
{
    [Description("The most steps to take.")]
    [Range(1, 1e7)]
    public int MostSteps { get; set; } = 5000;
}
