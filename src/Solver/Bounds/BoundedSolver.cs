using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Solves a step's problem within its bounds, by Newton's method on the dual.</summary>
/// <remarks>
/// The dual variable r is the residual. For a given r, the model x(r) minimizes ½λ² xᵀRx − rᵀAx within the box, which needs
/// sparse work only, and the dual's gradient is b − Ax(r) − r. A Newton step leads to the residual of the face on which x(r) lies.
/// The method changes many bounds at once and needs few factorizations; projected Newton steps take over if it stalls.
/// </remarks>
internal sealed class BoundedSolver(Quadratic problem, double lambda)
{
    private const int MaxSteps = 60;
    private const int MaxLineSearchSteps = 40;

    /// <summary>Makes x(r) unique when R has a null space. It steers the search only: results come from exact faces.</summary>
    private readonly double ridge = problem.Penalty.IsDefinite ? 0 : 1e-9;

    /// <param name="face">A guess at the face on which the minimizer lies.</param>
    public (double[] Minimizer, bool Converged) Solve(Face face)
    {
        double[] candidate = face.Solve(lambda);
        if (IsOptimal(face, candidate))
        {
            return (candidate, true);
        }

        double[] residual = face.Residual(lambda), pull = Pull(residual), x = ModelFor(pull, problem.Box.Clip(candidate));
        for (int step = 0; step < MaxSteps; step++)
        {
            face = problem.Restrict(problem.Box.Inside(problem.Order, x), x);
            candidate = face.Solve(lambda);
            if (IsOptimal(face, candidate))
            {
                return (candidate, true);
            }

            double[] direction = Vectors.Difference(face.Residual(lambda), residual), pullDirection = Pull(direction);
            (double length, x) = SearchLine(residual, direction, pull, pullDirection, x);
            if (length == 0)
            {
                break;
            }

            Vectors.AddScaled(residual, length, direction);
            Vectors.AddScaled(pull, length, pullDirection);
        }

        return ProjectedNewton.Minimize(
            problem.Box, problem.Order, x, point => problem.Gradient(point, lambda),
            (free, point, _) => problem.Restrict(free, point).Solve(lambda));
    }

    /// <summary>Whether a face's minimizer is within the box, with every held cell pressed against its bound.</summary>
    private bool IsOptimal(Face face, double[] x)
    {
        if (!problem.Box.Contains(x))
        {
            return false;
        }

        if (face.Free.Length == x.Length)
        {
            return true;
        }

        double[] gradient = problem.Gradient(x, lambda);
        return !problem.Box.Movable(problem.Order, x, gradient).Except(face.Free).Any();
    }

    /// <summary>Aᵀr / λ².</summary>
    private double[] Pull(double[] residual) => Vectors.Scaled(problem.Operator.ApplyTransposed(residual), 1 / (lambda * lambda));

    /// <summary>x(r), which minimizes ½ xᵀRx − pullᵀx within the box.</summary>
    private double[] ModelFor(double[] pull, double[] start)
    {
        PenaltyMatrix penalty = problem.Penalty;
        if (penalty.IsDiagonal && penalty.IsDefinite)
        {
            return problem.Box.Clip([.. pull.Select((value, cell) => value / penalty.Diagonal[cell])]);
        }

        double[] Gradient(double[] x)
        {
            double[] gradient = penalty.Apply(x);
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] += (ridge * penalty.Diagonal[i] * x[i]) - pull[i];
            }

            return gradient;
        }

        double[] MinimizeOver(int[] free, double[] x, double[] gradient)
        {
            double[] step = gradient.Gather(free);
            penalty.Factor(free, ridge).Invert(step);
            return Vectors.Difference(x, step.Scatter(free, x.Length));
        }

        return ProjectedNewton.Minimize(problem.Box, problem.Order, start, Gradient, MinimizeOver).Minimizer;
    }

    /// <summary>Finds roughly where the dual's slope along a direction vanishes, no further than the full Newton step.</summary>
    private (double Length, double[] Model) SearchLine(
        double[] residual, double[] direction, double[] pull, double[] pullDirection, double[] x)
    {
        double offset = Vectors.Dot(direction, Vectors.Difference(problem.Data, residual)), curvature = Vectors.SquaredNorm(direction);
        double Slope(double length, double[] model) =>
            offset - (length * curvature) - (lambda * lambda * Vectors.Dot(pullDirection, model));

        double initial = Slope(0, x), length = 1;
        (double Length, double Slope, double[] Model) low = (0, initial, x), high = (1, 0, x);
        for (int step = 0; initial > 0 && step < MaxLineSearchSteps; step++)
        {
            x = ModelFor(Vectors.Sum(pull, length, pullDirection), x);
            double slope = Slope(length, x);
            if (Math.Abs(slope) <= 0.1 * initial || (length == 1 && slope > 0))
            {
                return (length, x);
            }

            (low, high) = slope > 0 ? ((length, slope, x), high) : (low, (length, slope, x));
            length = low.Length + ((high.Length - low.Length) * Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.2, 0.8));
        }

        return (low.Length, low.Model);
    }
}
