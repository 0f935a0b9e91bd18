namespace Chi2Plugins.Solver;

/// <summary>All that the solver is told. It holds no true model, by design.</summary>
internal sealed record InversionRequest
{
    public required ILinearOperator Operator { get; init; }

    /// <summary>If set, it takes the place of <see cref="Operator"/>.</summary>
    public INonlinearOperator? Nonlinear { get; init; }

    /// <summary>Where a nonlinear problem starts; null for the reference model.</summary>
    public double[]? Start { get; init; }

    /// <summary>Whether a cancelled run gives its last finished step, if it has one, and does not throw.</summary>
    public bool KeepsUnfinished { get; init; }

    public required Mesh Mesh { get; init; }

    public required double[] Data { get; init; }

    /// <summary>Null, with <see cref="Covariance"/>, when the noise level is unknown.</summary>
    public double[]? Sigma { get; init; }

    public double[,]? Covariance { get; init; }

    /// <summary>What is still to be found of the errors; null for nothing but what the estimator infers.</summary>
    public ErrorSearch? ErrorSearch { get; init; }

    /// <summary>The errors, once they have been found.</summary>
    public ErrorModel? Errors { get; init; }

    /// <summary>Whether a search may find the white noise to be far larger than <see cref="Sigma"/> says.</summary>
    public bool MayRaiseSigma { get; init; }

    /// <summary>Whether it has come to that, so that <see cref="Sigma"/> gives only the data's errors relative to each other.</summary>
    public bool DoubtsSigma { get; init; }

    /// <summary>The terms by which the data were whitened before they came here, as a stack of data sets is.</summary>
    public SizedTerm[] Whitened { get; init; } = [];

    /// <summary>The bodies' contrast, if it is known.</summary>
    public double? Contrast { get; init; }

    /// <summary>Whether the user could have given it.</summary>
    public bool AcceptsContrast { get; init; }

    public double[]? CellWeights { get; init; }

    /// <summary>Null when <see cref="AlphaOptions.Alpha"/> is fixed.</summary>
    public IEstimator? Estimator { get; init; }

    public required IStabilizer Stabilizer { get; init; }

    /// <summary>Whether the stabilizer's <see cref="IStabilizer.Absolute"/> penalty takes the place of its reweighting.</summary>
    public bool IsAbsolute { get; init; }

    /// <summary>Null for least squares.</summary>
    public IMisfit? Misfit { get; init; }

    /// <summary>The residuals that give a robust misfit its first weights, in standard deviations.</summary>
    public double[]? Deviations { get; init; }

    /// <summary>How far off each datum is by the evidence of its neighbours alone, in standard deviations; 0 for most.</summary>
    public double[]? Suspicions { get; init; }

    /// <summary>For each datum, the one that was measured nearest to it; null where the data have no place.</summary>
    public int[]? Neighbours { get; init; }

    /// <summary>Whether to keep the model to one side of its reference if the data allow. There must be no other bounds.</summary>
    public bool PrefersOneSign { get; init; }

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

    public bool StatesErrors => StatedSigma is not null || Covariance is not null;

    public double[]? StatedSigma => DoubtsSigma ? null : Sigma;

    public IEnumerable<SizedTerm> Terms => Whitened.Concat(Errors?.Terms ?? []);

    public bool HasErrors => StatesErrors || Errors is not null;

    public bool IsRobust => Misfit is { Reweights: true } and not ILikelihood;

    public bool Reweights => Stabilizer.Reweights && !IsAbsolute;

    /// <summary>Whether each step's problem depends on the step before.</summary>
    public bool Iterates => Reweights || IsRobust || Misfit is ILikelihood || Nonlinear is not null || Operator is ITunableOperator;

    public InversionRequest WithDataOf(ProblemDefinition problem) =>
        (this with { Data = problem.Data, Sigma = problem.Sigma, Covariance = problem.Covariance }).UnderLikelihood(predicted: null);

    /// <summary>The same with the errors that a likelihood gives some predicted data, or at first the data's mean.</summary>
    public InversionRequest UnderLikelihood(double[]? predicted)
    {
        if (Misfit is not ILikelihood likelihood)
        {
            return this;
        }

        double mean = Data.Average();
        double SigmaOf(double datum, int i) => Math.Sqrt(likelihood.Variance(datum, predicted?[i] ?? mean)) is > 0 and < 1e300 and var sigma
            ? sigma
            : throw new ArithmeticException(FormattableString.Invariant($"The misfit gave datum {i + 1} no finite and positive variance."));
        return this with { Sigma = [.. Data.Select(SigmaOf)], Covariance = null };
    }
}
