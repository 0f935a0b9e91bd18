using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Where a step ends.</summary>
/// <param name="Model">The new model.</param>
/// <param name="Residual">Its weighted residual.</param>
/// <param name="Proposed">The minimizer of the step's problem, which a nonlinear step may stop short of.</param>
internal sealed record Move(double[] Model, double[] Residual, double[] Proposed)
{
    /// <summary>The share of the way to <see cref="Proposed"/> that it goes.</summary>
    public double Length { get; init; } = 1;

    public bool Crawls => Length < 0.25;
}

/// <summary>Shortens a Gauss-Newton step by backtracking until it meets Armijo's condition. A linear problem takes it whole.</summary>
internal static class LineSearch
{
    private const int MostHalvings = 10;

    /// <summary>The share of its predicted gain that a step must make. One that gains less has overshot, and would swing back.</summary>
    private const double LeastGain = 0.25;

    public static Move Take(WeightedProblem weighted, Quadratic problem, AlphaChoice alpha, Minimum minimum, Iterate iterate)
    {
        double[] proposed = weighted.ModelAt(minimum.X, problem);
        if (weighted.Request.Forward.Nonlinear is null)
        {
            return new Move(proposed, minimum.Residual ?? weighted.Residual(proposed), proposed);
        }

        double Objective(Move move) => Vectors.SquaredNorm(move.Residual)
            + (alpha.Lambda * alpha.Lambda * problem.Cost(Vectors.Difference(move.Model, problem.Centre)));
        var stay = new Move(iterate.Model, weighted.Residual(iterate.Model), proposed) { Length = 0 };
        double[] direction = Vectors.Difference(proposed, iterate.Model);

        // Very near the minimum, a step's gain is lost in the rounding of the residual.
        double rounding = 1e-14 * Vectors.Norm(stay.Residual) * Vectors.Norm(weighted.Observed);
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double length = Math.ScaleB(1, -halvings);
            double[] model = halvings == 0 ? proposed : weighted.Box.Clip(Vectors.Sum(iterate.Model, length, direction));
            var trial = new Move(model, weighted.TrueResidual(model), proposed) { Length = length };
            double predicted = Objective(stay) - Objective(trial with { Residual = weighted.Residual(model) });
            if (Objective(stay) - Objective(trial) >= (LeastGain * Math.Max(0, predicted)) - rounding)
            {
                return trial;
            }
        }

        return stay;
    }
}
