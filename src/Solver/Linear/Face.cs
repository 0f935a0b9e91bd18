using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A step's problem on one face of its box: some cells are held, and the others are free of bounds.</summary>
internal sealed class Face
{
    private readonly Quadratic problem;
    private readonly StandardForm form;

    /// <summary>The model of least penalty that keeps the held cells, and the data that it leaves to explain.</summary>
    private readonly double[] origin, unexplained;

    public Face(Quadratic problem, StandardForm form, int[] free, double[] held)
    {
        (this.problem, this.form, Free) = (problem, form, free);
        origin = [.. held];
        foreach (int cell in free)
        {
            origin[cell] = 0;
        }

        if (!problem.Penalty.IsDiagonal && origin.AsSpan().ContainsAnyExcept(0.0))
        {
            Vectors.AddScaled(origin, -1, form.InvertPenalty(problem.Penalty.Apply(origin)));
        }

        unexplained = problem.Residual(origin);
    }

    public int[] Free { get; }

    public double[] Solve(double lambda) => Vectors.Sum(origin, 1, form.Solve(unexplained, lambda));

    public double[] Residual(double lambda) => form.Residual(unexplained, lambda);

    /// <summary>The change in the minimizer that a change in the weighted data would bring.</summary>
    public double[] Respond(double[] data, double lambda) => form.Solve(data, lambda);

    /// <summary>Vectors z of weighted data with Σ zzᵀ = I.</summary>
    public IEnumerable<double[]> Probes() => Enumerable.Range(0, unexplained.Length).Select(datum =>
    {
        double[] unit = new double[unexplained.Length];
        unit[datum] = 1;
        problem.Operator.Weighting.Project(unit);
        return unit;
    });

    /// <summary>The spectrum for weighted data with the given noise level; null when α has no effect on this face.</summary>
    /// <param name="sigma">The standard deviation of the weighted data.</param>
    /// <param name="expected">The expected x, if any.</param>
    public Spectrum? Spectrum(double sigma, double[]? expected)
    {
        (double[] gamma, double[] energy, double total) = form.Project(unexplained);
        if (gamma.Length == 0)
        {
            return null;
        }

        int data = problem.Operator.Freedom, unreached = data - form.NullCount - gamma.Length;
        double variance = sigma * sigma, remainder = unreached == 0 ? 0 : Math.Max(0, total - energy.Sum());
        return new Spectrum(Vectors.Scaled(gamma, 1 / sigma), Vectors.Scaled(energy, 1 / variance), remainder / variance, unreached)
        {
            DataCount = data,
            IsTruncated = gamma.Length < Math.Min(data, form.CellCount) - form.NullCount,
            HeldPenalty = origin.AsSpan().ContainsAnyExcept(0.0) ? problem.Penalty.Value(origin) : 0,
            ExpectedEnergy = expected is null
                ? null
                : Vectors.Scaled(form.Project(problem.Operator.Apply(Vectors.Difference(expected, origin))).Energy, 1 / variance),
            ResidualSource = alpha => Vectors.Scaled(Residual(alpha * sigma), 1 / sigma),
        };
    }
}
