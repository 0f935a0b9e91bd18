using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A face that is solved exactly, by factorization.</summary>
internal sealed class FactoredFace(Quadratic problem, StandardForm form, int[] free, double[] held)
    : Face(problem, free, held, form.InvertPenalty)
{
    public override double[] Solve(double lambda) => Vectors.Sum(Origin, 1, form.Solve(Unexplained, lambda));

    public override (double[] Minimizer, bool Converged) SolveWithinBounds(Quadratic problem, double lambda, double[] latest) =>
        new BoundedSolver(problem, lambda).Solve(this);

    public override double[] Residual(double lambda) => form.Residual(Unexplained, lambda);

    public override double[] Respond(double[] data, double lambda) => form.Solve(data, lambda);

    public override IEnumerable<double[]> Probes() => Enumerable.Range(0, Unexplained.Length).Select(datum =>
    {
        double[] unit = new double[Unexplained.Length];
        unit[datum] = 1;
        Problem.Operator.Weighting.Project(unit);
        return unit;
    });

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        (double[] gamma, double[] energy, double total) = form.Project(Unexplained);
        if (gamma.Length == 0)
        {
            return null;
        }

        int data = Problem.Operator.Freedom, unreached = data - form.NullCount - gamma.Length;
        double variance = sigma * sigma, remainder = unreached == 0 ? 0 : Math.Max(0, total - energy.Sum());
        return new Spectrum(Vectors.Scaled(gamma, 1 / sigma), Vectors.Scaled(energy, 1 / variance), remainder / variance, unreached)
        {
            DataCount = data,
            IsTruncated = gamma.Length < Math.Min(data, form.CellCount) - form.NullCount,
            HeldPenalty = HeldPenalty,
            ExpectedEnergy = expected is null ? null : Vectors.Scaled(form.Project(DataOf(expected)).Energy, 1 / variance),
            ResidualSource = alpha => Vectors.Scaled(Residual(alpha * sigma), 1 / sigma),
        };
    }
}
