namespace Chi2Plugins.Solver;

/// <summary>
/// Solves Rx = b on some cells, the rest being zero, for b in the range of R. Vectors have an entry for every cell of the mesh.
/// </summary>
internal interface IPenaltyInverse
{
    /// <summary>A basis of the models on those cells that R does not penalize.</summary>
    IEnumerable<double[]> NullVectors => [];

    /// <summary>False where R defeats the method, so that solutions are wrong.</summary>
    bool IsReliable => true;

    /// <summary>The quickest way that suits a problem's penalty.</summary>
    static IPenaltyInverse For(Quadratic problem, int[] cells)
    {
        if (problem.Stencil is not null)
        {
            return new ChebyshevInverse(problem.Stencil, cells);
        }

        IPenaltyInverse? banded = BandedInverse.TryCreate(problem, cells);
        return banded ?? new MultigridInverse(problem, cells);
    }

    /// <summary>One fixed symmetric operator, within a few percent of the inverse. The next call may overwrite the result.</summary>
    double[] Apply(double[] b);

    /// <summary>As precisely as the method can.</summary>
    double[] Solve(double[] b) => Apply(b);
}
