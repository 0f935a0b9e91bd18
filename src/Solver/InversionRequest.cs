namespace Chi2Plugins.Solver;

/// <summary>All that the solver is told. It holds no true model, by design.</summary>
internal sealed record InversionRequest
{
    public required ILinearOperator Operator { get; init; }

    public required Mesh Mesh { get; init; }

    public required double[] Data { get; init; }

    /// <summary>Null, with <see cref="Covariance"/>, when the noise level is unknown.</summary>
    public double[]? Sigma { get; init; }

    public double[,]? Covariance { get; init; }

    public double[]? CellWeights { get; init; }

    /// <summary>Null when <see cref="AlphaOptions.Alpha"/> is fixed.</summary>
    public IEstimator? Estimator { get; init; }

    public required IStabilizer Stabilizer { get; init; }

    /// <summary>The reference model m₀; null for zero.</summary>
    public double[]? Reference { get; init; }

    /// <summary>The expected model, where it is not the reference: the χ² distribution is then non-central.</summary>
    public double[]? Expected { get; init; }

    /// <summary>Each cell's least value; null or −∞ for none. Equal bounds fix a cell.</summary>
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    public Trend? Trend { get; init; }

    /// <summary>Whether the mesh lies in layers under the data, along its last axis.</summary>
    public bool IsLayered { get; init; }

    /// <summary>Factorizations shared with other runs, as in a study.</summary>
    public FactorCache? Cache { get; init; }

    public SolverOptions Options { get; init; } = new();

    public AlphaOptions AlphaOptions { get; init; } = new();
}
