using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Solves a step's problem within its bounds on the exact path, by Newton's method on the dual.</summary>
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

        double[] guess = problem.Box.Clip(candidate), residual = subproblem.Residual(lambda), pull = Pull(residual);
        Minimum model = inner.Minimize(pull, guess);
        for (int step = 0; step < MaxSteps && model.Converged; step++)
        {
            subproblem = problem.RestrictAt(lambda, problem.Box.Inside(problem.Path.Order, model.X), model.X);
            candidate = subproblem.Solve(lambda);
            if (IsOptimal(subproblem, candidate))
            {
                return new Minimum(candidate, subproblem.Resolves(lambda));
            }

            double[] direction = Vectors.Difference(subproblem.Residual(lambda), residual), pullDirection = Pull(direction);
            (double length, model) = SearchLine(residual, direction, pull, pullDirection, model.X);
            Vectors.AddScaled(residual, length, direction);
            Vectors.AddScaled(pull, length, pullDirection);
        }

        return new Minimum(guess, Converged: false);
    }

    /// <summary>Whether a subproblem's minimizer is within the box, with every held cell pressed against its bound.</summary>
    private bool IsOptimal(Subproblem subproblem, double[] x) =>
        problem.Box.Contains(x) && !problem.Box.Movable(problem.Path.Order, x, problem.Gradient(x, lambda)).Except(subproblem.Free).Any();

    /// <summary>Aᵀr / λ².</summary>
    private double[] Pull(double[] residual) => Vectors.Scaled(problem.Operator.ApplyTransposed(residual), 1 / (lambda * lambda));

    /// <summary>
    /// Finds roughly where the dual's slope along a direction vanishes, no further than the full Newton step, and x(r) there.
    /// </summary>
    private (double Length, Minimum Model) SearchLine(
        double[] residual, double[] direction, double[] pull, double[] pullDirection, double[] x)
    {
        double offset = Vectors.Dot(direction, Vectors.Difference(problem.Data, residual)), curvature = Vectors.SquaredNorm(direction);
        double Slope(double length, double[] model) =>
            offset - (length * curvature) - (lambda * lambda * Vectors.Dot(pullDirection, model));

        double initial = Slope(0, x), length = 1;
        (double Length, double Slope, double[] Model) low = (0, initial, x), high = (1, 0, x);
        for (int step = 0; initial > 0 && step < MaxLineSearchSteps; step++)
        {
            Minimum model = inner.Minimize(Vectors.Sum(pull, length, pullDirection), x);
            x = model.X;
            double slope = Slope(length, x);
            if (!model.Converged || Math.Abs(slope) <= 0.1 * initial || (length == 1 && slope > 0))
            {
                return (length, model);
            }

            (low, high) = slope > 0 ? ((length, slope, x), high) : (low, (length, slope, x));
            length = low.Length + ((high.Length - low.Length) * Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.2, 0.8));
        }

        return (low.Length, new Minimum(low.Model, Converged: low.Length > 0));
    }
}
