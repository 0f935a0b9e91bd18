using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solvers;

/// <summary>LSQR (Paige and Saunders 1982), regularized by stopping early. The names are those of their paper.</summary>
/// <remarks>
/// A step's damping is (Σ θᵢ⁻²)^(−1/2) over its Ritz values θᵢ. Tikhonov's filter for that α agrees with the step's own at small singular
/// values (Hanke 1995), and the sum is the ‖Dₖ‖² from which the paper estimates the condition number. Each u is orthogonalized against
/// the earlier ones, or rounding would repeat Ritz values and spoil the estimate of the degrees of freedom (Simon and Zha 2000).
/// </remarks>
[Solver("lsqr", "LSQR, stopped early: needs only products, and takes more steps for a smaller α.")]
internal sealed class LsqrSolver : ISolver
{
    /// <summary>The share of ‖Aᵀb‖ at which the gradient is lost in rounding.</summary>
    private const double Rounding = 1e-14;

    public RegularizationPath Solve(LeastSquaresProblem problem) => problem.PathThrough(b => Steps(problem.Operator, b));

    private static IEnumerable<PathPoint> Steps(ILinearOperator a, double[] b)
    {
        double[] u = [.. b], x = new double[a.Columns];
        double phiBar = Normalize(u);
        double[] v = Product(a.ApplyTransposed, u, a.Columns);
        double alpha = Normalize(v);
        double[] w = [.. v];
        double rhoBar = alpha, firstGradient = phiBar * alpha, inverseSquares = 0;
        List<double[]> earlier = [];
        while (Math.Abs(phiBar * rhoBar) > Rounding * firstGradient)
        {
            // Golub-Kahan bidiagonalization.
            earlier.Add(u);
            u = Vectors.Sum(Product(a.Apply, v, a.Rows), -alpha, u);
            Vectors.Orthogonalize(u, earlier);
            double beta = Normalize(u);
            v = Vectors.Sum(Product(a.ApplyTransposed, u, a.Columns), -beta, v);
            alpha = Normalize(v);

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

    private static double[] Product(Action<double[], double[]> apply, double[] vector, int length)
    {
        var product = new double[length];
        apply(vector, product);
        return product;
    }

    private static double Normalize(double[] vector)
    {
        double length = Vectors.Norm(vector);
        Vectors.Scale(vector, length > 0 ? 1 / length : 0);
        return length;
    }
}
