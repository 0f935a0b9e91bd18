using Chi2Plugins.Solver;

namespace Chi2Plugins.Tests;

/// <summary>A <see cref="Problem"/> with its parts laid flat, so that a test can change any of them with one `with`.</summary>
internal sealed record SmallProblem
{
    public required ILinearOperator Operator { get; init; }

    public required Mesh Mesh { get; init; }

    public required double[] Data { get; init; }

    public required IStabilizer Stabilizer { get; init; }

    public INonlinearOperator Nonlinear { get; init; }

    public double[] Start { get; init; }

    public double[] Sigma { get; init; }

    public double[,] Covariance { get; init; }

    public ErrorTerm[] Terms { get; init; } = [];

    public double[][] Stations { get; init; }

    public Trend Trend { get; init; }

    public bool IsAbsolute { get; init; }

    public double[] Reference { get; init; }

    public double[] Expected { get; init; }

    public double[] Lower { get; init; }

    public double[] Upper { get; init; }

    public ISolver Solver { get; init; }

    public IEstimator Estimator { get; init; }

    public IMisfit Misfit { get; init; }

    public SolverOptions Options { get; init; } = new();

    public AlphaOptions AlphaOptions { get; init; } = new();

    public FactorCache Cache { get; init; }

    public Problem Posed => new()
    {
        Mesh = Mesh,
        Forward = new(Operator) { Nonlinear = Nonlinear, Start = Start },
        Data = new(Data) { Stations = Stations, Trend = Trend },
        Errors = new() { Sigma = Sigma, Covariance = Covariance, Terms = Terms },
        Prior = new(Stabilizer) { IsAbsolute = IsAbsolute, Reference = Reference, Expected = Expected, Lower = Lower, Upper = Upper },
        Method = new() { Solver = Solver, Estimator = Estimator, Misfit = Misfit, Options = Options, AlphaOptions = AlphaOptions },
    };
}
