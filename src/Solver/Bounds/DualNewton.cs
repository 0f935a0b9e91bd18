using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Solves a step's problem within its bounds on the exact path, by a semismooth Newton method on the dual.</summary>
/// <remarks>
/// The dual variable r is the residual. For a given r, the model x(r) minimizes ½λ² xᵀRx − rᵀAx within the box, which needs
/// sparse work only, and the dual's gradient is b − Ax(r) − r. A Newton step leads to the residual of the subproblem with the active
/// set of x(r). The method changes many bounds at once and needs few factorizations.
/// </remarks>
internal sealed class DualNewton(Quadratic problem, double lambda)
{
    private const int MaxSteps = 30, MaxLineSearchSteps = 40;

    private readonly ProjectedNewton inner = new(problem);

    /// <param name="subproblem">A guess at the minimizer's active set.</param>
    public Minimum Solve(FactoredSubproblem subproblem)
    {
        double[] candidate = subproblem.Solve(lambda);
        if (IsOptimal(subproblem, candidate))
        {
            return new Minimum(candidate, subproblem.Resolves(lambda));
        }

        double[] guess = problem.Box.Clip(candidate);
        double[] residual = subproblem.Residual(lambda);
        double[] pull = Pull(residual);
        Minimum model = inner.Minimize(pull, guess);
        for (int step = 0; step < MaxSteps && model.Converged; step++)
        {
            subproblem = problem.RestrictAt(lambda, problem.Box.Inside(problem.Path.Order, model.X), model.X);
            candidate = subproblem.Solve(lambda);
            if (IsOptimal(subproblem, candidate))
            {
                return new Minimum(candidate, subproblem.Resolves(lambda));
            }

            double[] direction = Vectors.Difference(subproblem.Residual(lambda), residual);
            double[] pullDirection = Pull(direction);
            (double length, model) = SearchLine(residual, direction, pull, pullDirection, model.X);
            Vectors.AddScaled(residual, length, direction);
            Vectors.AddScaled(pull, length, pullDirection);
        }

        return new Minimum(guess, Converged: false);
    }

    /// <summary>The KKT conditions: the subproblem's minimizer is within the box, and each held cell presses against its bound.</summary>
    private bool IsOptimal(Subproblem subproblem, double[] x)
    {
        if (!problem.Box.Contains(x))
        {
            return false;
        }

        int[] movable = problem.Box.Movable(problem.Path.Order, x, problem.Gradient(x, lambda));
        return !movable.Except(subproblem.Free).Any();
    }

    /// <summary>Aᵀr / λ².</summary>
    private double[] Pull(double[] residual) => Vectors.Scaled(problem.Operator.ApplyTransposed(residual), 1 / (lambda * lambda));

    /// <summary>
    /// Finds roughly where the dual's slope along a direction vanishes, no further than the full Newton step, and x(r) there.
    /// </summary>
    private (double Length, Minimum Model) SearchLine(
        double[] residual, double[] direction, double[] pull, double[] pullDirection, double[] x)
    {
        double offset = Vectors.Dot(direction, Vectors.Difference(problem.Data, residual));
        double curvature = Vectors.SquaredNorm(direction);
        double Slope(double length, double[] model) =>
            offset - (length * curvature) - (lambda * lambda * Vectors.Dot(pullDirection, model));

        double initial = Slope(0, x);
        double length = 1;
        (double Length, double Slope, double[] Model) low = (0, initial, x);
        (double Length, double Slope) high = (1, 0);
        for (int step = 0; initial > 0 && step < MaxLineSearchSteps; step++)
        {
            Minimum model = inner.Minimize(Vectors.Sum(pull, length, pullDirection), x);
            x = model.X;
            double slope = Slope(length, x);
            bool isFlat = Math.Abs(slope) <= 0.1 * initial;
            bool risesAtFullStep = length == 1 && slope > 0;
            if (!model.Converged || isFlat || risesAtFullStep)
            {
                return (length, model);
            }

            if (slope > 0)
            {
                low = (length, slope, x);
            }
            else
            {
                high = (length, slope);
            }

            // Regula falsi, kept away from the ends of the bracket.
            double share = Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.2, 0.8);
            length = low.Length + ((high.Length - low.Length) * share);
        }

        return (low.Length, new Minimum(low.Model, Converged: low.Length > 0));
    }
}
