using Chi2Plugins.Numerics;
using MathNet.Numerics.Interpolation;

namespace Chi2Plugins.Solver;

/// <summary>
/// A step's problem under an absolute penalty, bounds included. It has no singular values, so it is solved along a path of dampings, each
/// from its neighbour. The estimator sees the misfit, the penalty and the degrees of freedom of those minimizers.
/// </summary>
internal sealed class PathSubproblem : Subproblem
{
    private const int MostPoints = 60;

    /// <summary>The ratio between neighbouring dampings. Above the start it is the square of this.</summary>
    private static readonly double Spacing = Math.Sqrt(2);

    private readonly Admm splitting;

    /// <summary>From the greatest damping down.</summary>
    private readonly List<AdmmPoint> points = [];

    public PathSubproblem(Quadratic problem, int[] free, double[] start)
        : base(problem, free, new double[start.Length], pull => pull)
    {
        splitting = new Admm(problem);
        points.Add(splitting.Minimize(FirstDamping(), new Minimum(start, Converged: false), isFinal: false));
        for (bool goesOn = true; goesOn && !HasPassedNoise();)
        {
            goesOn = ExtendTo(points[^1].Lambda / Spacing);
        }

        // Upwards, until the fit is plainly poor or the model has nothing left to lose.
        while (points.Count < 3 || (points.Count < MostPoints && points[0].Misfit < 1.5 * points[^1].Misfit && !IsFlat(points[0])))
        {
            points.Insert(0, splitting.Minimize(points[0].Lambda * Spacing * Spacing, points[0].Minimum, isFinal: false));
        }
    }

    private int Freedom => Problem.Operator.Freedom;

    public override bool ExtendTo(double lambda)
    {
        int before = points.Count;
        while (points[^1] is var last && last.Lambda > 1.01 * lambda && points.Count < MostPoints && !IsUndamped(last))
        {
            points.Add(splitting.Minimize(last.Lambda / Spacing, last.Minimum, isFinal: false));
        }

        return points.Count > before;
    }

    public override double[] Solve(double lambda) => Between(lambda, minimum => minimum.X);

    public override double[] Residual(double lambda) => Between(lambda, minimum => minimum.Residual!);

    public override Minimum Minimize(double lambda) => splitting.Minimize(
        lambda, new(Solve(lambda), Converged: false) { Dual = Between(lambda, minimum => minimum.Dual!) }, isFinal: true).Minimum;

    /// <summary>Its nodes are the dampings at which degrees of freedom come in, each with the misfit that they remove.</summary>
    public override Spectrum Spectrum(double sigma, double[]? expected)
    {
        // Rough minimizers can break the order that true ones keep.
        AdmmPoint[] rising = [.. Enumerable.Reverse(points)];
        double[] Kept(Func<AdmmPoint, double> part, Func<double, double, double> order) =>
            [.. rising.Select((_, k) => rising.Take(k + 1).Select(part).Aggregate(order))];
        double[] misfits = Kept(point => point.Misfit, Math.Max), taken = Kept(point => Math.Min(point.Freedom, Freedom), Math.Min);
        Func<double, double> Curve(IEnumerable<double> values)
        {
            var spline = CubicSpline.InterpolatePchipSorted([.. rising.Select(point => Math.Log(point.Lambda))], [.. values]);
            return alpha => spline.Interpolate(Math.Log(Math.Clamp(alpha * sigma, rising[0].Lambda, rising[^1].Lambda)));
        }

        QuadratureNode[] nodes = [.. rising.Skip(1).Select((point, k) =>
            new QuadratureNode(point.Lambda * rising[k].Lambda, misfits[k + 1] - misfits[k], taken[k] - taken[k + 1], 0))];
        return Quadrature(nodes, misfits[0], Freedom - (int)taken[^1], sigma, rising[0].Lambda, hasExpected: false) with
        {
            Path = new(
                Curve(misfits.Select(misfit => misfit / (sigma * sigma))), Curve(Kept(point => point.Penalty, Math.Min)),
                Curve(taken.Select(count => Freedom - count))),
            MinAlpha = rising[0].Lambda / sigma,
            MaxAlpha = rising[^1].Lambda / sigma,
        };
    }

    public override Diagonals Appraise(double lambda) => Problem.TangentAt(Solve(lambda)).Unbounded().Appraise(lambda);

    /// <summary>Near the last step's damping, or else well above the one that just withstands the pull of noise on a single cell.</summary>
    private double FirstDamping()
    {
        double sigma = Problem.Operator.Weighting.Sigma ?? (0.03 * Vectors.Norm(Unexplained) / Math.Sqrt(Freedom));
        double[] pull = Problem.Operator.ApplyTransposed(new Random(1).NextSigns(Unexplained.Length));
        double first = Math.Sqrt(8 * sigma * Vectors.Norm(pull) / Vectors.Norm(Problem.Penalty.Absolute!.Rows.Values));
        return !double.IsNormal(first) ? throw SaysNothing()
            : Problem.LikelyDamping is double likely ? first * Math.Pow(Spacing, Math.Ceiling(Math.Log(likely / first, Spacing)))
            : first;
    }

    /// <summary>Whether the data are fitted to their errors, or cross-validation has grown worse twice.</summary>
    private bool HasPassedNoise()
    {
        double Score(AdmmPoint point) => point.Misfit / Math.Pow(Math.Max(1, Freedom - point.Freedom), 2);
        return Problem.LikelyDamping is not null
            || points[^1].Misfit <= Math.Pow(Problem.Operator.Weighting.Sigma ?? 0, 2) * Freedom
            || (points is [.., var first, var second, var third] && Score(first) < Math.Min(Score(second), Score(third)) && !IsFlat(third));
    }

    private bool IsFlat(AdmmPoint point) => point.Lambda * point.Lambda * point.Penalty <= 0.01 * point.Misfit / Math.Sqrt(Freedom)
        && point.Freedom <= 1;

    /// <summary>Whether a lesser damping could change little, since the data are all met or the penalty costs next to nothing.</summary>
    private bool IsUndamped(AdmmPoint point) => point.Freedom >= Freedom
        || (point.Freedom > 1 && point.Lambda * point.Lambda * point.Penalty <= 0.01 * point.Misfit / Freedom);

    /// <summary>Between its kinks, the path is straight in λ².</summary>
    private double[] Between(double lambda, Func<Minimum, double[]> part)
    {
        int below = points.FindIndex(point => point.Lambda <= lambda);
        if (below <= 0)
        {
            return [.. part(points[below == 0 ? 0 : ^1].Minimum)];
        }

        (AdmmPoint high, AdmmPoint low) = (points[below - 1], points[below]);
        double share = ((lambda * lambda) - (low.Lambda * low.Lambda)) / ((high.Lambda * high.Lambda) - (low.Lambda * low.Lambda));
        return Vectors.Sum(Vectors.Scaled(part(low.Minimum), 1 - share), share, part(high.Minimum));
    }
}
