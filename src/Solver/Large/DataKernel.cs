using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// K = A R⁻¹ Aᵀ over some cells, by products alone, on the data that the <see cref="NullSpace"/> leaves. Its eigenvalues are the squared
/// generalized singular values, and the minimizer is R⁻¹Aᵀ(K + λ²)⁻¹b with the null space fitted to the rest.
/// </summary>
/// <remarks>The Lanczos process on K is the Golub-Kahan bidiagonalization of the standard form, with only the data's basis kept.</remarks>
internal sealed class DataKernel : IRegularizedInverse
{
    /// <summary>The Lanczos steps that are allowed whatever the number of data. Each keeps a vector of them.</summary>
    private const int StepsOfAnySize = 800;

    /// <summary>The steps that are allowed while their vectors fit in <see cref="EntriesOfBasis"/>.</summary>
    private const int MostSteps = 3000;

    /// <summary>256 MiB of doubles.</summary>
    private const int EntriesOfBasis = 1 << 25;

    /// <summary>The relative error allowed in a solve that gives no model.</summary>
    private const double Rough = 0.1;

    private readonly Quadratic problem;
    private readonly int[] cells;
    private readonly double[] pull;

    public DataKernel(Quadratic problem, int[] cells)
    {
        this.problem = problem;
        this.cells = cells;
        pull = new double[problem.Centre.Length];
        Penalty = IPenaltyInverse.For(problem, cells);
        var operatorNorm = new Lazy<double>(EstimateOperatorNorm);
        foreach (double[] model in Penalty.NullVectors)
        {
            NullSpace.Add(model, problem.Operator.Apply(model), operatorNorm.Value);
        }
    }

    public IPenaltyInverse Penalty { get; }

    public NullSpace NullSpace { get; } = new();

    /// <summary>The dimension of the data on which K acts.</summary>
    public int Freedom => problem.Operator.Freedom - NullSpace.Count;

    /// <summary>The Lanczos process on K from some data, apart from the directions that an earlier one took.</summary>
    public Lanczos Start(double[] data, List<double[]>? taken = null)
    {
        int limit = Math.Clamp(EntriesOfBasis / data.Length, StepsOfAnySize, MostSteps);
        taken ??= [];
        return new Lanczos(Apply, data, Math.Min(limit, Freedom - taken.Count), [.. NullSpace.Data, .. taken]);
    }

    /// <summary>Whether a process has solved (K + λ²)y = b, at a damping that is not lost in K's rounding error.</summary>
    public bool HasConverged(Lanczos process, double lambda, double tolerance) =>
        Penalty.IsReliable && process.Error(lambda * lambda) <= tolerance && lambda * lambda >= 0.99 * process.RoundingLevel;

    /// <summary>R⁻¹Aᵀy, with the null space fitted to what that leaves of some data.</summary>
    public double[] ModelFor(double[] y, double[] data) => NullSpace.Completed([.. PenalizedModelFor(y)], data, problem.Operator);

    public Minimum Solve(double[] data, double lambda, double tolerance)
    {
        Lanczos process = Start(data);
        process.StepUntil(lambda * lambda, tolerance);
        double[] y = process.Solve(lambda * lambda, data.Length);
        return new Minimum(ModelFor(y, data), HasConverged(process, lambda, tolerance));
    }

    /// <summary>The residual that a fit leaves of some data, roughly. Its product with those data is right to 1%.</summary>
    public double[] Unfitted(double[] data, double lambda)
    {
        Lanczos process = Start(data);
        process.StepUntil(lambda * lambda, Rough);
        return Vectors.Scaled(process.Solve(lambda * lambda, data.Length), lambda * lambda);
    }

    /// <summary>
    /// A draw of what a fit misses of the true model's weighted data, from a draw of the noise. Its covariance is σ² times the
    /// influence matrix, which is K(K + λ²)⁻¹ and the identity on the null space's data.
    /// </summary>
    public double[] Missed(double[] noise, double lambda)
    {
        Lanczos process = Start(noise);
        process.StepUntil(lambda * lambda, Rough);
        double[] penalized = process.InfluenceRoot(lambda * lambda, noise.Length);
        double[] unpenalized = Vectors.Difference(noise, NullSpace.Deflate(noise));
        return Vectors.Sum(penalized, 1, unpenalized);
    }

    public double[] InvertPenalty(double[] b) => [.. Penalty.Apply(b)];

    /// <summary>R⁻¹Aᵀy, in an array that the next product may overwrite.</summary>
    public double[] PenalizedModelFor(double[] y)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        problem.Operator.ApplyTransposed(y, pull, cells);
        return Penalty.Apply(pull);
    }

    private double[] Apply(double[] y) => NullSpace.Deflate(problem.Operator.Apply(PenalizedModelFor(y)));

    /// <summary>The Frobenius norm of A by one Hutchinson probe: for random signs z, ‖Az‖² is on average its square.</summary>
    private double EstimateOperatorNorm()
    {
        double[] probe = new Random(1).NextSigns(cells.Length).Scatter(cells, pull.Length);
        return Vectors.Norm(problem.Operator.Apply(probe));
    }
}
