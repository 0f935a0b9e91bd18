using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solvers;

/// <summary>LSQR (Paige and Saunders 1982), regularized by stopping early. The names are those of their paper.</summary>
/// <remarks>
/// A step's damping is (Σ θᵢ⁻²)^(−1/2) over its Ritz values θᵢ. Tikhonov's filter for that α agrees with the step's own at small singular
/// values (Hanke 1995), and the sum is the ‖Dₖ‖² from which the paper estimates the condition number.
/// </remarks>
[Solver("lsqr", "LSQR, stopped early: needs only products, and takes more steps for a smaller α.")]
internal sealed class LsqrSolver : ISolver
{
    /// <summary>The share of ‖Aᵀb‖ at which the gradient is lost in rounding.</summary>
    private const double Rounding = 1e-14;

    public RegularizationPath Solve(LeastSquaresProblem problem) => problem.PathThrough(b => Steps(problem.Operator, b));

    private static IEnumerable<PathPoint> Steps(ILinearOperator a, double[] b)
    {
        double[] u = [.. b], v = new double[a.Columns], x = new double[a.Columns];
        double phiBar = Normalize(u);
        double alpha = Advance(a.ApplyTransposed, u, 0, v);
        double[] w = [.. v];
        double rhoBar = alpha, firstGradient = phiBar * alpha, inverseSquares = 0;
        while (Math.Abs(phiBar * rhoBar) > Rounding * firstGradient)
        {
            // Golub-Kahan bidiagonalization.
            double beta = Advance(a.Apply, v, alpha, u);
            alpha = Advance(a.ApplyTransposed, u, beta, v);

            // A plane rotation removes β from the bidiagonal matrix.
            double rho = double.Hypot(rhoBar, beta), c = rhoBar / rho, s = beta / rho;
            double theta = s * alpha, phi = c * phiBar;
            rhoBar = -c * alpha;
            phiBar *= s;

            inverseSquares += Vectors.SquaredNorm(w) / (rho * rho);
            Vectors.AddScaled(x, phi / rho, w);
            w = Vectors.Sum(v, -theta / rho, w);
            yield return new PathPoint(x, Damping: 1 / Math.Sqrt(inverseSquares));
        }
    }

    /// <summary>Replaces a vector by the unit vector along product(other) − weight · vector, and gives the length of that.</summary>
    private static double Advance(Action<double[], double[]> product, double[] other, double weight, double[] vector)
    {
        var next = new double[vector.Length];
        product(other, next);
        Vectors.Sum(next, -weight, vector).CopyTo(vector, 0);
        return Normalize(vector);
    }

    private static double Normalize(double[] vector)
    {
        double length = Vectors.Norm(vector);
        Vectors.Scale(vector, length > 0 ? 1 / length : 0);
        return length;
    }
}
