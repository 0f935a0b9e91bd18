using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solvers;

/// <summary>The truncated singular value decomposition, xₖ = Σ (uᵢᵀb / σᵢ) vᵢ over the k greatest σᵢ (Hansen 1987).</summary>
[Solver("tsvd", "The truncated SVD: keeps the components whose singular value is at least α.")]
internal sealed class TsvdSolver : ISolver
{
    /// <summary>The decomposition takes the longer side of A times the square of the shorter. This much takes about a minute.</summary>
    private const double MostWork = 5e9;

    public RegularizationPath Solve(LeastSquaresProblem problem)
    {
        ILinearOperator a = problem.Operator;
        double entries = (double)a.Rows * a.Columns;
        if (entries * Math.Min(a.Rows, a.Columns) > MostWork || 4 * sizeof(double) * entries > MemoryBudget.Bytes)
        {
            throw new InputException(
                $"A matrix of {a.Rows} by {a.Columns} is too large for the solver tsvd, which decomposes all of it. Use --solver lsqr.");
        }

        var triplets = new Lazy<SingularTriplet[]>(() => Svd.Of(a.Rows, a.Columns, a.Apply, a.ApplyTransposed, problem.Cancellation));
        return problem.PathThrough(b => Truncations(triplets.Value, b, a.Columns));
    }

    private static IEnumerable<PathPoint> Truncations(SingularTriplet[] triplets, double[] b, int unknowns)
    {
        var x = new double[unknowns];
        int rank = 0;
        foreach ((double[] u, double sigma, double[] v) in triplets)
        {
            rank++;
            Vectors.AddScaled(x, Vectors.Dot(u, b) / sigma, v);
            yield return new PathPoint(x, Damping: sigma) { Freedom = rank };
        }
    }
}
