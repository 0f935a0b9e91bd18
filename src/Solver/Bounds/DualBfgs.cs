using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Solves a large step's problem within its bounds, by the BFGS method on the dual that <see cref="DualNewton"/> describes.
/// </summary>
/// <remarks>The dual has no bounds and only as many unknowns as there are data, so every step's curvature can be kept.</remarks>
internal sealed class DualBfgs
{
    private const int MaxSteps = 400, MaxLineSearchSteps = 12;

    private readonly Quadratic problem;
    private readonly double damping;

    /// <summary>
    /// How far the model's residual may be from the dual's, as a share of its length. The square of that distance is the duality gap.
    /// </summary>
    private readonly double tolerance;

    private readonly int[] cells;
    private readonly ChebyshevMinimizer minimizer;
    private readonly double[] pull, pullDirection, x;
    private readonly List<(double[] Move, double[] Change, double Curvature)> memory = [];

    /// <summary>A running mean of the lengths that were taken, since the preconditioner is off by much the same factor each time.</summary>
    private double usualLength = 1;

    public DualBfgs(Quadratic problem, double lambda, double[] latest)
    {
        (this.problem, damping, cells, x) = (problem, lambda * lambda, problem.Unfixed(), problem.Box.Clip(latest));

        // A provisional model serves only to set the next weights.
        tolerance = problem.Path.IsPrecise ? 0.01 : problem.Penalty.IsProvisional ? 0.1 : 0.05;
        minimizer = new ChebyshevMinimizer(problem.Stencil!, cells, (problem.Box.Lower, problem.Box.Upper, x));
        (pull, pullDirection) = (new double[x.Length], new double[x.Length]);
    }

    /// <param name="residual">A guess at the minimizer's residual.</param>
    /// <param name="precondition">A guess at the dual's inverse Hessian.</param>
    public Minimum Solve(double[] residual, Func<double[], double[]> precondition)
    {
        problem.Operator.ApplyTransposed(Vectors.Scaled(residual, 1 / damping), pull, cells);
        minimizer.Minimize(pull, x);
        double[] gradient = Vectors.Difference(residual, problem.Residual(x));
        for (int step = 0; step < MaxSteps && Vectors.Norm(gradient) > tolerance * Vectors.Norm(residual); step++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] direction = Direction(gradient, precondition), move = Vectors.Scaled(direction, SearchLine(direction, gradient));
            residual = Vectors.Sum(residual, 1, move);
            double[] next = Vectors.Difference(residual, problem.Residual(x)), change = Vectors.Difference(next, gradient);
            if (Vectors.Dot(move, change) is > 0 and double curvature)
            {
                memory.Add((move, change, curvature));
            }

            gradient = next;
        }

        return new Minimum(x, Vectors.Norm(gradient) <= tolerance * Vectors.Norm(residual)) { Dual = residual };
    }

    /// <summary>The quasi-Newton step, by the two-loop recursion (Nocedal 1980).</summary>
    private double[] Direction(double[] gradient, Func<double[], double[]> precondition)
    {
        double[] direction = Vectors.Scaled(gradient, -1), shares = new double[memory.Count];
        for (int k = memory.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(memory[k].Move, direction) / memory[k].Curvature;
            Vectors.AddScaled(direction, -shares[k], memory[k].Change);
        }

        direction = precondition(direction);
        for (int k = 0; k < memory.Count; k++)
        {
            Vectors.AddScaled(direction, shares[k] - (Vectors.Dot(memory[k].Change, direction) / memory[k].Curvature), memory[k].Move);
        }

        return direction;
    }

    /// <summary>Moves the pull and the model along a direction until the dual's slope has shrunk. It takes one product in all.</summary>
    private double SearchLine(double[] direction, double[] gradient)
    {
        problem.Operator.ApplyTransposed(Vectors.Scaled(direction, 1 / damping), pullDirection, cells);
        double initial = Vectors.Dot(direction, gradient), curvature = Vectors.SquaredNorm(direction);
        double before = Vectors.Dot(pullDirection, x);
        (double Length, double Slope) low = (0, initial), high = (double.PositiveInfinity, 0);
        double length = 0, next = usualLength;
        for (int step = 0; step < MaxLineSearchSteps; step++)
        {
            Vectors.AddScaled(pull, next - length, pullDirection);
            minimizer.Minimize(pull, x);
            length = next;
            double slope = initial + (length * curvature) + (damping * (Vectors.Dot(pullDirection, x) - before));
            if (Math.Abs(slope) <= 0.4 * Math.Abs(initial))
            {
                break;
            }

            (low, high) = slope < 0 ? ((length, slope), high) : (low, (length, slope));
            next = double.IsFinite(high.Length)
                ? double.Lerp(low.Length, high.Length, Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.1, 0.9))
                : length * Math.Clamp(initial / Math.Min(initial - slope, initial / 10), 1.5, 10);
        }

        usualLength = Math.Sqrt(usualLength * length);
        return length;
    }
}
