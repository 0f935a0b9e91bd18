namespace Chi2Plugins.Solver;

/// <summary>Solves min ‖Ax − b‖² + λ² xᵀRx over some cells, the rest being zero, for any b.</summary>
internal interface IRegularizedInverse
{
    /// <param name="data">b.</param>
    /// <param name="lambda">The damping.</param>
    /// <param name="tolerance">The error that an iteration may leave in the residual, as a share of it.</param>
    Minimum Solve(double[] data, double lambda, double tolerance);

    /// <summary>A solution of Rx = b on those cells, with R as <see cref="Solve"/> takes it.</summary>
    double[] InvertPenalty(double[] b);
}
