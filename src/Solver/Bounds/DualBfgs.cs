using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Solves a large step's problem within its bounds, by the BFGS method on the dual that <see cref="DualNewton"/> describes.
/// </summary>
/// <remarks>The dual has no bounds and only as many unknowns as there are data, so every step's curvature can be kept.</remarks>
internal sealed class DualBfgs
{
    private const int MaxSteps = 400, MaxLineSearchSteps = 12;

    /// <summary>The share of its first slope that a line search may leave, as in the strong Wolfe condition.</summary>
    private const double SlopeLeft = 0.4;

    private readonly Quadratic problem;

    /// <summary>λ².</summary>
    private readonly double damping;

    /// <summary>
    /// How far the model's residual may be from the dual's, as a share of its length. The square of that distance is the duality gap.
    /// </summary>
    private readonly double tolerance;

    private readonly int[] cells;
    private readonly ChebyshevMinimizer minimizer;

    /// <summary>Aᵀr / λ² for the dual variable r, the same for the direction of search, and the model x(r).</summary>
    private readonly double[] pull, pullDirection, x;

    /// <summary>The pairs of BFGS: each move s, the change y in the gradient, and sᵀy.</summary>
    private readonly List<(double[] Move, double[] Change, double Curvature)> memory = [];

    /// <summary>A running mean of the lengths that were taken, since the preconditioner is off by much the same factor each time.</summary>
    private double usualLength = 1;

    public DualBfgs(Quadratic problem, double lambda, double[] latest)
    {
        this.problem = problem;
        damping = lambda * lambda;
        cells = problem.Unfixed();
        x = problem.Box.Clip(latest);
        tolerance = problem switch
        {
            { Path.IsPrecise: true } => 0.01,

            // A provisional model serves only to set the next weights.
            { Penalty.IsProvisional: true } => 0.1,
            _ => 0.05,
        };
        minimizer = new ChebyshevMinimizer(problem.Stencil!, cells, (problem.Box.Lower, problem.Box.Upper, x));
        pull = new double[x.Length];
        pullDirection = new double[x.Length];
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
            double[] direction = Direction(gradient, precondition);
            double[] move = Vectors.Scaled(direction, SearchLine(direction, gradient));
            residual = Vectors.Sum(residual, 1, move);
            double[] next = Vectors.Difference(residual, problem.Residual(x));
            double[] change = Vectors.Difference(next, gradient);
            double curvature = Vectors.Dot(move, change);
            if (curvature > 0)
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
        double[] direction = Vectors.Scaled(gradient, -1);
        double[] shares = new double[memory.Count];
        for (int k = memory.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(memory[k].Move, direction) / memory[k].Curvature;
            Vectors.AddScaled(direction, -shares[k], memory[k].Change);
        }

        direction = precondition(direction);
        for (int k = 0; k < memory.Count; k++)
        {
            double regained = Vectors.Dot(memory[k].Change, direction) / memory[k].Curvature;
            Vectors.AddScaled(direction, shares[k] - regained, memory[k].Move);
        }

        return direction;
    }

    /// <summary>Moves the pull and the model along a direction until the dual's slope has shrunk. It takes one product in all.</summary>
    private double SearchLine(double[] direction, double[] gradient)
    {
        problem.Operator.ApplyTransposed(Vectors.Scaled(direction, 1 / damping), pullDirection, cells);
        double initial = Vectors.Dot(direction, gradient);
        double curvature = Vectors.SquaredNorm(direction);
        double before = Vectors.Dot(pullDirection, x);
        (double Length, double Slope) low = (0, initial);
        (double Length, double Slope) high = (double.PositiveInfinity, 0);
        double length = 0;
        double next = usualLength;
        for (int step = 0; step < MaxLineSearchSteps; step++)
        {
            Vectors.AddScaled(pull, next - length, pullDirection);
            minimizer.Minimize(pull, x);
            length = next;
            double slope = initial + (length * curvature) + (damping * (Vectors.Dot(pullDirection, x) - before));
            if (Math.Abs(slope) <= SlopeLeft * Math.Abs(initial))
            {
                break;
            }

            if (slope < 0)
            {
                low = (length, slope);
            }
            else
            {
                high = (length, slope);
            }

            // A safeguarded secant step: within the bracket once there is one, and until then beyond the last length.
            next = double.IsFinite(high.Length)
                ? double.Lerp(low.Length, high.Length, Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.1, 0.9))
                : length * Math.Clamp(initial / Math.Min(initial - slope, initial / 10), 1.5, 10);
        }

        usualLength = Math.Sqrt(usualLength * length);
        return length;
    }
}
