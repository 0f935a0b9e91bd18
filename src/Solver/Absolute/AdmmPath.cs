using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// A step's problem under an absolute penalty, bounds included. It has no singular values, so it is solved along a path of dampings, each
/// from its neighbour. The estimator sees the misfit, the penalty and the degrees of freedom of those minimizers.
/// </summary>
internal sealed class AdmmPath : PathSubproblem
{
    private const int MostPoints = 60;

    /// <summary>The ratio between neighbouring dampings. Above the start it is the square of this.</summary>
    private static readonly double Spacing = Math.Sqrt(2);

    private readonly Admm admm;

    /// <summary>From the greatest damping down.</summary>
    private readonly List<AdmmPoint> points = [];

    public AdmmPath(Quadratic problem, int[] free, double[] start)
        : base(problem, free, new double[start.Length], pull => pull)
    {
        admm = new Admm(problem);
        points.Add(admm.Minimize(FirstDamping(), new Minimum(start, Converged: false), isFinal: false));
        while (!HasPassedNoise())
        {
            if (!ExtendTo(points[^1].Lambda / Spacing))
            {
                break;
            }
        }

        // Upwards, until the fit is plainly poor or the model has nothing left to lose.
        bool FitsWell() => points[0].Misfit < 1.5 * points[^1].Misfit && !IsFlat(points[0]);
        while (points.Count < 3 || (points.Count < MostPoints && FitsWell()))
        {
            points.Insert(0, admm.Minimize(points[0].Lambda * Spacing * Spacing, points[0].Minimum, isFinal: false));
        }
    }

    public override bool ExtendTo(double lambda)
    {
        int before = points.Count;
        while (points[^1].Lambda > 1.01 * lambda && points.Count < MostPoints && !IsUndamped(points[^1]))
        {
            AdmmPoint last = points[^1];
            points.Add(admm.Minimize(last.Lambda / Spacing, last.Minimum, isFinal: false));
        }

        return points.Count > before;
    }

    public override double[] Solve(double lambda) => Between(lambda, minimum => minimum.X);

    public override double[] Residual(double lambda) => Between(lambda, minimum => minimum.Residual!);

    public override Minimum Minimize(double lambda)
    {
        var start = new Minimum(Solve(lambda), Converged: false) { Dual = Between(lambda, minimum => minimum.Dual!) };
        return admm.Minimize(lambda, start, isFinal: true).Minimum;
    }

    public override Spectrum Spectrum(double sigma, double[]? expected)
    {
        // Rough minimizers can break the order that true ones keep.
        PathSample[] samples = [.. points.Select(SampleOf)];
        for (int k = samples.Length - 2; k >= 0; k--)
        {
            PathSample own = samples[k], lower = samples[k + 1];
            samples[k] = new PathSample(
                own.Lambda, Math.Max(own.Misfit, lower.Misfit), Math.Min(own.Penalty, lower.Penalty), Math.Min(own.Freedom, lower.Freedom));
        }

        return SpectrumThrough(samples, sigma, isDiscrete: false);
    }

    public override Diagonals Appraise(double lambda) => Problem.TangentAt(Solve(lambda)).Unbounded().Appraise(lambda);

    private PathSample SampleOf(AdmmPoint point) => new(point.Lambda, point.Misfit, point.Penalty, Math.Min(point.Freedom, Freedom));

    /// <summary>Near the last step's damping, or else well above the one that just withstands the pull of noise on a single cell.</summary>
    private double FirstDamping()
    {
        double sigma = Problem.Operator.Weighting.Sigma ?? (0.03 * Vectors.Norm(Unexplained) / Math.Sqrt(Freedom));
        double[] pull = Problem.Operator.ApplyTransposed(new Random(1).NextSigns(Unexplained.Length));
        double first = Math.Sqrt(8 * sigma * Vectors.Norm(pull) / Vectors.Norm(Problem.Penalty.Absolute!.Rows.Values));
        if (!double.IsNormal(first))
        {
            throw SaysNothing();
        }

        return Problem.LikelyDamping is double likely ? first * Math.Pow(Spacing, Math.Ceiling(Math.Log(likely / first, Spacing))) : first;
    }

    /// <summary>Whether the data are fitted to their errors, or cross-validation has grown worse twice.</summary>
    private bool HasPassedNoise()
    {
        double Score(AdmmPoint point) => Gcv(SampleOf(point));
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
