namespace Chi2Plugins.Solver;

/// <summary>
/// How far each cell of a model can be trusted. It is linearized: weights and α stay as they are, and bounds are ignored.
/// </summary>
public sealed class Appraisal
{
    /// <summary>The value of <see cref="Doi"/> at the depth of investigation.</summary>
    internal const double DoiLevel = 0.9;

    private Appraisal(double[] resolution, double[] deviation, double[]? doi) =>
        (Resolution, StandardDeviation, Doi) = (resolution, deviation, doi);

    /// <summary>The diagonal of the resolution matrix: the share of a change in a cell's true value that would show in that cell.</summary>
    public double[] Resolution { get; }

    /// <summary>How much each cell would vary between draws of noise. It leaves out the bias that regularization brings.</summary>
    public double[] StandardDeviation { get; }

    /// <summary>
    /// The share of a column's resolution, before any focusing, that lies above each cell's centre. The depth of investigation is
    /// where it reaches 0.9. Null when the mesh has no depth.
    /// </summary>
    public double[]? Doi { get; }

    /// <param name="first">The first step's problem and damping.</param>
    /// <param name="last">The last step's.</param>
    /// <param name="sigma">The standard deviation of the weighted data.</param>
    /// <param name="layered">The mesh, if its last axis is elevation.</param>
    internal static Appraisal Of(
        (Quadratic Problem, double Lambda) first, (Quadratic Problem, double Lambda) last, double sigma, Mesh? layered)
    {
        (double[] resolution, double[] variance) = Diagonals(last.Problem, last.Lambda);
        double[]? doi = layered is null
            ? null
            : ShareAbove(layered, first == last ? resolution : Diagonals(first.Problem, first.Lambda).Resolution);
        return new Appraisal(resolution, [.. variance.Select(value => sigma * Math.Sqrt(value))], doi);
    }

    /// <summary>With A⁺ the regularized inverse and Σ zzᵀ = I, diag A⁺A = Σ A⁺z ∘ Aᵀz and diag A⁺A⁺ᵀ = Σ (A⁺z)².</summary>
    private static (double[] Resolution, double[] Variance) Diagonals(Quadratic problem, double lambda)
    {
        Face face = problem.Unbounded(null);
        double[] resolution = new double[problem.Order.Length], variance = new double[resolution.Length];
        foreach (double[] probe in face.Probes())
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] response = face.Respond(probe, lambda), pull = problem.Operator.ApplyTransposed(probe);
            for (int cell = 0; cell < response.Length; cell++)
            {
                resolution[cell] += response[cell] * pull[cell];
                variance[cell] += response[cell] * response[cell];
            }
        }

        return (resolution, variance);
    }

    private static double[] ShareAbove(Mesh mesh, double[] resolution)
    {
        int vertical = mesh.Axes.Count - 1;
        double[] shares = new double[mesh.Count];
        foreach (var column in Enumerable.Range(0, mesh.Count).GroupBy(cell => (mesh.Position(cell, 0), mesh.Position(cell, vertical - 1))))
        {
            double total = column.Sum(cell => Math.Max(resolution[cell], 0)), above = 0;
            foreach (int cell in column.OrderByDescending(cell => mesh.Centre(cell, vertical)))
            {
                double own = Math.Max(resolution[cell], 0);
                shares[cell] = total > 0 ? (above + (own / 2)) / total : 1;
                above += own;
            }
        }

        return shares;
    }
}
