namespace Chi2Plugins.Solver;

/// <summary>Where a minimization ended.</summary>
/// <param name="X">The best point that it found.</param>
/// <param name="Converged">Whether that point is known to be the minimizer. A method that gives up says false.</param>
internal sealed record Minimum(double[] X, bool Converged)
{
    /// <summary>b − Ax, where a factorization gave it at far less cost than the operator would.</summary>
    public double[]? Residual { get; init; }

    /// <summary>Where a dual method ended. It is near the residual, and a far better start for a problem much like this one.</summary>
    public double[]? Dual { get; init; }
}
