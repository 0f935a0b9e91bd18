using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A subproblem that is solved exactly, by factorization.</summary>
internal sealed class FactoredSubproblem(Quadratic problem, StandardForm form, int[] free, double[] held)
    : Subproblem(problem, free, held, form.InvertPenalty)
{
    /// <summary>Whether <see cref="Solve"/> gives the minimizer, and is not spoilt by rounding.</summary>
    public bool Resolves(double lambda) => form.Resolves(lambda);

    /// <summary>This, or else the same subproblem factored anew, if that is more precise at a damping.</summary>
    public FactoredSubproblem PreciseAt(double lambda) => form.Improves(lambda) ? Problem.RestrictAt(lambda, Free, Origin) : this;

    public override double[] Solve(double lambda) => Vectors.Sum(Origin, 1, form.Solve(Unexplained, lambda));

    public override Minimum Minimize(double lambda)
    {
        FactoredSubproblem precise = PreciseAt(lambda);
        double[]? residual = Problem.Path.IsPrecise ? precise.Residual(lambda) : null;
        return new Minimum(precise.Solve(lambda), precise.Resolves(lambda)) { Residual = residual };
    }

    public override double[] Residual(double lambda) => form.Residual(Unexplained, lambda);

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        (double[] gamma, double[] energy, double remainder) = form.Project(Unexplained);
        if (gamma.Length == 0)
        {
            return null;
        }

        int data = Problem.Operator.Freedom;
        int unreached = data - form.NullCount - gamma.Length;
        double variance = sigma * sigma;
        double unreachedEnergy = unreached == 0 ? 0 : remainder / variance;
        return new Spectrum(Vectors.Scaled(gamma, 1 / sigma), Vectors.Scaled(energy, 1 / variance), unreachedEnergy, unreached)
        {
            DataCount = data,
            IsTruncated = gamma.Length < Math.Min(data, Free.Length) - form.NullCount,
            HeldPenalty = HeldPenalty,
            ExpectedEnergy = expected is null ? null : Vectors.Scaled(form.Project(DataOf(expected)).Energy, 1 / variance),
            ResidualSource = alpha => Vectors.Scaled(Residual(alpha * sigma), 1 / sigma),
        };
    }

    /// <summary>Each datum's unit vector z adds A⁺z ∘ Aᵀz to the resolution, and (A⁺z)² to the variance.</summary>
    public override Diagonals Appraise(double lambda)
    {
        var sums = new Diagonals(Origin.Length);
        for (int datum = 0; datum < Unexplained.Length; datum++)
        {
            Problem.Cancellation.ThrowIfCancellationRequested();
            double[] unit = new double[Unexplained.Length];
            unit[datum] = 1;
            Problem.Operator.Weighting.Project(unit);
            double[] response = form.Solve(unit, lambda);
            sums.Add(response, Problem.Operator.ApplyTransposed(unit), response);
        }

        return sums;
    }
}
