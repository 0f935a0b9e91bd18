using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Where a step ends.</summary>
/// <param name="Model">The new model.</param>
/// <param name="Residual">Its weighted residual.</param>
/// <param name="Proposed">The minimizer of the step's problem, which a nonlinear step may stop short of.</param>
internal sealed record Move(double[] Model, double[] Residual, double[] Proposed);

/// <summary>Shortens a Gauss-Newton step until it lowers the true objective. A linear problem takes its whole step.</summary>
internal static class LineSearch
{
    private const int MostHalvings = 10;

    public static Move Take(WeightedProblem weighted, Quadratic problem, AlphaChoice alpha, Minimum minimum, Iterate iterate)
    {
        double[] proposed = weighted.ModelAt(minimum.X, problem);
        if (weighted.Request.Nonlinear is null)
        {
            return new Move(proposed, minimum.Residual ?? weighted.Residual(proposed), proposed);
        }

        double Objective(Move move) => Vectors.SquaredNorm(move.Residual)
            + (alpha.Lambda * alpha.Lambda * problem.Penalty.Value(Vectors.Difference(move.Model, problem.Centre)));
        var stay = new Move(iterate.Model, weighted.Residual(iterate.Model), proposed);
        double[] direction = Vectors.Difference(proposed, iterate.Model);
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] model = halvings == 0 ? proposed : weighted.Box.Clip(Vectors.Sum(iterate.Model, Math.ScaleB(1, -halvings), direction));
            var trial = new Move(model, weighted.TrueResidual(model), proposed);
            if (Objective(trial) <= Objective(stay))
            {
                return trial;
            }
        }

        return stay;
    }
}
