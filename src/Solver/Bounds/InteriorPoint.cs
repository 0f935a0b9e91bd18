using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Solves a step's problem within its bounds by Mehrotra's predictor-corrector method (Nocedal and Wright, §16.6).</summary>
/// <remarks>
/// Each bound has a slack s and a multiplier z, both positive. A Newton step on the KKT conditions, with sz = μ, is an unbounded problem
/// whose penalty has z / s added to its diagonal, so either path can take it. The number of steps hardly depends on the size or the
/// conditioning.
/// </remarks>
internal sealed class InteriorPoint
{
    private const int MaxSteps = 100;

    /// <summary>After this many Newton steps that rounding has spoilt, the active-set method is the better hope.</summary>
    private const int MostUnsolved = 8;

    /// <summary>The duality gap at which to stop, as a share of the objective.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>How much of the way to the nearest bound a step may go.</summary>
    private const double FractionToBoundary = 0.995;

    private readonly Quadratic problem;
    private readonly double lambda;
    private readonly int[] unfixed;

    /// <summary>The finite bounds of the unfixed cells. The sign is 1 for a lower bound and −1 for an upper one.</summary>
    private readonly (int Cell, int Sign, double Level)[] bounds;

    private InteriorPoint(Quadratic problem, double lambda)
    {
        this.problem = problem;
        this.lambda = lambda;
        unfixed = problem.Unfixed();
        bounds = [.. unfixed.Select(cell => (Cell: cell, Sign: 1, Level: problem.Box.Lower[cell]))
            .Concat(unfixed.Select(cell => (Cell: cell, Sign: -1, Level: problem.Box.Upper[cell])))
            .Where(bound => double.IsFinite(bound.Level))];
    }

    /// <param name="problem">The step's problem.</param>
    /// <param name="lambda">The damping.</param>
    /// <param name="guess">A point within the box.</param>
    public static Minimum Minimize(Quadratic problem, double lambda, double[] guess) => new InteriorPoint(problem, lambda).Minimize(guess);

    /// <summary>The length of a step at which the first slack or multiplier reaches zero.</summary>
    private static double LongestStep(Point point, Point step)
    {
        double length = double.PositiveInfinity;
        for (int k = 0; k < point.Slack.Length; k++)
        {
            if (step.Slack[k] < 0)
            {
                length = Math.Min(length, -point.Slack[k] / step.Slack[k]);
            }

            if (step.Multiplier[k] < 0)
            {
                length = Math.Min(length, -point.Multiplier[k] / step.Multiplier[k]);
            }
        }

        return length;
    }

    private Minimum Minimize(double[] guess)
    {
        double[] best = guess;
        double least = problem.Objective(guess, lambda);
        double rounding = Math.Pow(1e-14 * Vectors.Norm(problem.Data), 2) / Tolerance;
        Point point = Start(guess);
        int unsolved = 0;
        for (int count = 0; count < MaxSteps && unsolved < MostUnsolved && point.Gap > 0; count++)
        {
            double objective = problem.Objective(point.X, lambda);
            double allowed = Tolerance * (objective + rounding);
            double accuracy = 0.03 * Math.Sqrt(Math.Clamp(point.Gap / objective, Tolerance, 1));
            IRegularizedInverse inverse = WithBarrier(point).InverseAt(lambda, unfixed);
            (Point predictor, bool isSolved) = NewtonStep(point, inverse, new double[bounds.Length], accuracy);
            if (!isSolved)
            {
                unsolved++;
            }

            double[] onBounds = PutOnActiveBounds(point, predictor);
            double reached = problem.Objective(onBounds, lambda);
            if (reached < least)
            {
                best = onBounds;
                least = reached;
            }

            // The gap bounds what is left to gain only where the multipliers balance the gradient, and then the predictor is short.
            if (point.Gap + problem.Curvature(predictor.X, lambda) <= allowed && reached <= objective + allowed)
            {
                return new Minimum(best, isSolved);
            }

            Point corrector = NewtonStep(point, inverse, CorrectorTargets(point, predictor), accuracy).Step;
            point = point.Plus(Math.Min(1, FractionToBoundary * LongestStep(point, corrector)), corrector);
        }

        return new Minimum(best, Converged: least <= Tolerance * rounding);
    }

    /// <summary>The products sz to aim for: a μ that is smaller the further the predictor gets, less its second-order term.</summary>
    private double[] CorrectorTargets(Point point, Point predictor)
    {
        Point predicted = point.Plus(Math.Min(1, LongestStep(point, predictor)), predictor);
        double centring = Math.Pow(predicted.Gap / point.Gap, 3);
        double mu = Math.Max(centring, 1e-4) * point.Gap / bounds.Length;
        return [.. predictor.Slack.Zip(predictor.Multiplier, (slack, multiplier) => mu - (slack * multiplier))];
    }

    /// <summary>The guess, moved off its bounds, with multipliers that make the gap equal to the objective.</summary>
    private Point Start(double[] guess)
    {
        double[] gradient = problem.Gradient(guess, lambda);
        double[] x = [.. guess];

        // The greatest move of a cell in a step of steepest descent.
        double descent = gradient.Max(Math.Abs) * Vectors.SquaredNorm(gradient) / Math.Max(problem.Curvature(gradient, lambda), 1e-300);
        double margin = 0.1 * Math.Max(guess.Max() - guess.Min(), descent);
        foreach (int cell in unfixed)
        {
            double lower = problem.Box.Lower[cell];
            double upper = problem.Box.Upper[cell];
            double room = Math.Min(margin, (upper - lower) / 4);
            x[cell] = Math.Clamp(x[cell], lower + room, upper - room);
        }

        double[] slack = Array.ConvertAll(bounds, bound => bound.Sign * (x[bound.Cell] - bound.Level));
        double mu = problem.Objective(x, lambda) / bounds.Length;
        return new Point(x, slack, Array.ConvertAll(slack, each => mu / each));
    }

    private Quadratic WithBarrier(Point point)
    {
        var barrier = new double[point.X.Length];
        for (int k = 0; k < bounds.Length; k++)
        {
            barrier[bounds[k].Cell] += point.Multiplier[k] / point.Slack[k] / (lambda * lambda);
        }

        return problem with { Penalty = problem.Penalty.Plus(barrier), Stencil = null };
    }

    /// <summary>The Newton step towards slack · multiplier = target at each bound.</summary>
    private (Point Step, bool IsSolved) NewtonStep(Point point, IRegularizedInverse inverse, double[] targets, double accuracy)
    {
        double[] force = Vectors.Scaled(problem.Penalty.Apply(point.X), -1);
        for (int k = 0; k < bounds.Length; k++)
        {
            force[bounds[k].Cell] += bounds[k].Sign * targets[k] / point.Slack[k] / (lambda * lambda);
        }

        // The move that this force makes by itself is the centre of an ordinary penalty.
        double[] centre = inverse.InvertPenalty(force);
        Minimum rest = inverse.Solve(problem.Residual(Vectors.Sum(point.X, 1, centre)), lambda, accuracy);
        double[] move = Vectors.Sum(centre, 1, rest.X);
        double[] slack = Array.ConvertAll(bounds, bound => bound.Sign * move[bound.Cell]);
        double[] multiplier = new double[bounds.Length];
        for (int k = 0; k < bounds.Length; k++)
        {
            multiplier[k] = ((targets[k] - (point.Multiplier[k] * slack[k])) / point.Slack[k]) - point.Multiplier[k];
        }

        return (new Point(move, slack, multiplier), rest.Converged);
    }

    /// <summary>A bound is active if the predictor takes more of its slack than of its multiplier (Tapia's indicator).</summary>
    private double[] PutOnActiveBounds(Point point, Point predictor)
    {
        double[] x = problem.Box.Clip(point.X);
        for (int k = 0; k < bounds.Length; k++)
        {
            if (predictor.Slack[k] / point.Slack[k] < predictor.Multiplier[k] / point.Multiplier[k])
            {
                x[bounds[k].Cell] = bounds[k].Level;
            }
        }

        return x;
    }

    /// <summary>A point of the method, or a step from one to another.</summary>
    private sealed record Point(double[] X, double[] Slack, double[] Multiplier)
    {
        public double Gap => Vectors.Dot(Slack, Multiplier);

        public Point Plus(double length, Point step) =>
            new(Vectors.Sum(X, length, step.X), Vectors.Sum(Slack, length, step.Slack), Vectors.Sum(Multiplier, length, step.Multiplier));
    }
}
