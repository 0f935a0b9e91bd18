using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>The solutions of a solver plugin, taken one by one as far as the estimator needs them.</summary>
internal sealed class SolverPath : PathSubproblem
{
    private const int MostSteps = 20_000;

    /// <summary>Once the solutions fill 256 MiB, only some are kept, though never fewer than so many.</summary>
    private const int MostEntries = 1 << 25, FewestKept = 32;

    /// <summary>Dampings within this ratio are the same, as those of a repeated singular value are.</summary>
    private const double Tie = 1 + 1e-9;

    private readonly StandardOperator a;
    private readonly double[] b;
    private readonly IEnumerator<PathPoint> solutions;
    private readonly Lazy<Divergence> divergence;

    /// <summary>From the greatest damping down. The first is the solution zero.</summary>
    private readonly List<Point> points = [];

    /// <summary>The least ratio between the dampings that are kept.</summary>
    private double spacing = 1;

    private int steps;
    private bool hasEnded;

    public SolverPath(Quadratic problem, StandardOperator a, Func<double[], IEnumerable<PathPoint>> solve, int[] free, double[] held)
        : base(problem, free, held, a.Kernel.Penalty.Solve)
    {
        this.a = a;
        b = a.Kernel.NullSpace.Deflate(Unexplained);
        solutions = (free.Length > 0 ? solve(b) : []).GetEnumerator();
        divergence = new(() => new Divergence(a, b, problem.Operator.Weighting, solve));
        PassTheNoise();
    }

    /// <summary>The number of the solution that holds at a damping, from 1; 0 for the solution zero.</summary>
    public int StepAt(double lambda) => points.Count == 0 ? 0 : PointAt(lambda).Step;

    /// <summary>The damping of a solution by its number, or of the last if there are fewer.</summary>
    public double DampingOf(int step)
    {
        Advance(until: () => steps >= step);
        return points.Count == 0 ? 1 : points.FindLast(point => point.Step <= step)!.Sample.Lambda;
    }

    public override double Nearest(double alpha, double sigma) =>
        points.Select(point => point.Sample.Lambda / sigma).DefaultIfEmpty(alpha).MinBy(own => Math.Abs(Math.Log(own / alpha)));

    public override bool ExtendTo(double lambda) => Advance(until: () => points[^1].Sample.Lambda <= lambda);

    public override double[] Solve(double lambda) => Vectors.Sum(Origin, 1, a.ModelFor(SolutionAt(lambda), Unexplained));

    public override Minimum Minimize(double lambda)
    {
        ExtendTo(lambda);
        bool isReached = hasEnded || points[^1].Sample.Lambda <= Tie * lambda;
        return new Minimum(Solve(lambda), isReached && a.Kernel.Penalty.IsReliable);
    }

    public override double[] Residual(double lambda) => ResidualOf(SolutionAt(lambda));

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        if (points.Count > 0)
        {
            return SpectrumThrough(points.Select(point => point.Sample), sigma, isDiscrete: true);
        }

        bool isAllExplained = Free.Length > 0 && a.Kernel.Freedom > 0 && Vectors.Norm(b) == 0;
        return isAllExplained ? new Spectrum([1], [0], 0, a.Kernel.Freedom - 1) : null;
    }

    /// <summary>That of Tikhonov's solution at the same damping.</summary>
    public override Diagonals Appraise(double lambda) => Problem.Tikhonov(Free, Origin).Appraise(lambda);

    /// <summary>Goes on to twice the steps at which cross-validation was best, so that a rule sees both sides of its optimum.</summary>
    private void PassTheNoise()
    {
        const int Margin = 10;
        double least = double.PositiveInfinity;
        int best = 0;
        while (steps < (2 * best) + Margin && TakeNext())
        {
            double score = Gcv(points[^1].Sample);
            if (score < least)
            {
                least = score;
                best = steps;
            }
        }
    }

    /// <summary>Whether it took any solution.</summary>
    private bool Advance(Func<bool> until)
    {
        bool hasTaken = false;
        while (!hasEnded && !until() && TakeNext())
        {
            hasTaken = true;
        }

        return hasTaken;
    }

    private bool TakeNext()
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        hasEnded = hasEnded || (steps < MostSteps && !solutions.MoveNext());
        if (hasEnded || steps == MostSteps)
        {
            return false;
        }

        PathPoint next = solutions.Current;
        steps++;
        Check(next);
        if (points.Count == 0)
        {
            points.Add(PointOf(new double[a.Columns], 2 * next.Damping, taken: 0, step: 0));
        }

        Keep(PointOf([.. next.X], next.Damping, next.Freedom ?? divergence.Value.At(steps, next.X), steps));
        return true;
    }

    private void Check(PathPoint next)
    {
        string? fault = next.X.Length != a.Columns ? "does not have a value for each column of the operator"
            : !double.IsFinite(Vectors.SquaredNorm(next.X)) ? "is not finite, so the iteration may diverge"
            : !(next.Damping > 0 && double.IsFinite(next.Damping)) ? "has no finite and positive damping"
            : points.Count > 0 && next.Damping > Tie * points[^1].Sample.Lambda ? "has a greater damping than the one before it"
            : !double.IsFinite(next.Freedom ?? 0) ? "has degrees of freedom that are not finite"
            : null;
        if (fault is not null)
        {
            throw new ArithmeticException(Invariant($"Solution {steps} of the solver {fault}."));
        }
    }

    /// <summary>Estimated degrees of freedom can fall along the path, and true ones do not.</summary>
    private Point PointOf(double[] x, double damping, double taken, int step)
    {
        double before = points.Count > 0 ? points[^1].Sample.Freedom : 0;
        double freedom = Math.Clamp(a.Kernel.NullSpace.Count + taken, before, Freedom);
        double penalty = HeldPenalty + Vectors.SquaredNorm(x);
        return new Point(x, step, new PathSample(damping, Vectors.SquaredNorm(ResidualOf(x)), penalty, freedom));
    }

    private void Keep(Point point)
    {
        double damping = point.Sample.Lambda;
        bool replacesLast = points[^1].Sample.Lambda <= Tie * damping || (points.Count > 2 && points[^2].Sample.Lambda < spacing * damping);
        if (replacesLast)
        {
            points.RemoveAt(points.Count - 1);
        }

        points.Add(point);
        if (points.Count > Math.Max(FewestKept, MostEntries / a.Columns))
        {
            Thin();
        }
    }

    /// <summary>Keeps about half of the points or fewer, evenly in the logarithm of the damping.</summary>
    private void Thin()
    {
        spacing = Math.Pow(points[0].Sample.Lambda / points[^1].Sample.Lambda, 2.0 / points.Count);
        Point[] kept = [.. points.GroupBy(point => (int)Math.Log(points[0].Sample.Lambda / point.Sample.Lambda, spacing))
            .Select(alike => alike.Last()).Prepend(points[0]).Distinct()];
        points.Clear();
        points.AddRange(kept);
    }

    private Point PointAt(double lambda) => points.FindLast(point => Tie * point.Sample.Lambda >= lambda) ?? points[0];

    private double[] SolutionAt(double lambda) => points.Count == 0 ? new double[a.Columns] : PointAt(lambda).X;

    private double[] ResidualOf(double[] x)
    {
        var fitted = new double[a.Rows];
        a.Apply(x, fitted);
        return Vectors.Difference(b, fitted);
    }

    private sealed record Point(double[] X, int Step, PathSample Sample);
}
