namespace Chi2Plugins;

/// <summary>The two searches that most rules need, over a spectrum's range of α, with the status filled in.</summary>
public static class AlphaSearch
{
    private const double PointsPerDecade = 10;
    private const double LogTolerance = 1e-4;
    private static readonly double GoldenShare = (3 - Math.Sqrt(5)) / 2;

    /// <summary>Finds the global minimum of a function on a logarithmic grid, and refines it by golden sections.</summary>
    /// <param name="spectrum">Gives the range.</param>
    /// <param name="label">The function's name in the report.</param>
    /// <param name="objective">A function of α.</param>
    public static Estimate Minimize(this Spectrum spectrum, string label, Func<double, double> objective) =>
        spectrum.Minimize(label, objective, spectrum.MinAlpha, spectrum.MaxAlpha);

    /// <summary>Finds the minimum within a narrower range, for a function that means nothing beyond it.</summary>
    /// <param name="spectrum">Gives the widest range. Whatever lies outside that is not searched.</param>
    /// <param name="label">The function's name in the report.</param>
    /// <param name="objective">A function of α.</param>
    /// <param name="minAlpha">The least α to try, such as the last of <see cref="Spectrum.Gamma"/>.</param>
    /// <param name="maxAlpha">The greatest, such as the first.</param>
    public static Estimate Minimize(this Spectrum spectrum, string label, Func<double, double> objective, double minAlpha, double maxAlpha)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minAlpha, maxAlpha);
        double least = Math.Min(Math.Max(minAlpha, spectrum.MinAlpha), spectrum.MaxAlpha);
        double most = Math.Max(Math.Min(maxAlpha, spectrum.MaxAlpha), least);
        return ChoicesWithin(spectrum, least, most) is [_, ..] choices
            ? MinimizeAmong(choices, label, objective)
            : Minimize(least, most, label, objective);
    }

    /// <summary>Finds by bisection where a function that rises with α meets a target.</summary>
    /// <param name="spectrum">Gives the range.</param>
    /// <param name="label">The function's name in the report.</param>
    /// <param name="rising">A function that rises with α.</param>
    /// <param name="target">The level to meet.</param>
    public static Estimate FindRoot(this Spectrum spectrum, string label, Func<double, double> rising, double target)
    {
        var curve = new EstimatorCurve(label, rising, target);
        double low = spectrum.MinAlpha, high = spectrum.MaxAlpha;
        if (!(rising(high) >= target))
        {
            return new Estimate(high, EstimateStatus.NoRoot, curve);
        }

        if (!(rising(low) <= target))
        {
            return new Estimate(low, EstimateStatus.NoRoot, curve);
        }

        int evaluations = 2;
        for (; high / low > 1 + 1e-9; evaluations++)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = rising(middle) < target ? (middle, high) : (low, middle);
        }

        // A solver with solutions of its own stops at the first that has passed the target.
        double root = ChoicesWithin(spectrum, spectrum.MinAlpha, high) is [.., double passed] ? passed : high;
        return new Estimate(root, EstimateStatus.Found, curve) { Evaluations = evaluations };
    }

    internal static Estimate Minimize(double minAlpha, double maxAlpha, string label, Func<double, double> objective)
    {
        double start = Math.Log(minAlpha), end = Math.Log(maxAlpha);
        int intervals = Math.Max(20, (int)(PointsPerDecade * (end - start) / Math.Log(10))), evaluations = 0;
        double step = (end - start) / intervals, best = end, least = double.PositiveInfinity;

        bool Improves(double logAlpha)
        {
            evaluations++;
            double value = objective(Math.Exp(logAlpha));
            bool isBetter = value < least;
            if (isBetter)
            {
                best = logAlpha;
                least = value;
            }

            return isBetter;
        }

        // From the top, so that a tie goes to the smoother model.
        for (int i = intervals; i >= 0; i--)
        {
            Improves(start + (i * step));
        }

        double low = Math.Max(start, best - step), high = Math.Min(end, best + step);
        while (high - low > LogTolerance)
        {
            double centre = best, fartherEnd = high - centre > centre - low ? high : low;
            double trial = centre + (GoldenShare * (fartherEnd - centre));
            double loser = Improves(trial) ? centre : trial;
            (low, high) = loser < best ? (loser, high) : (low, loser);
        }

        bool onEdge = Math.Min(best - start, end - best) < step / 2 || !double.IsFinite(least);
        return new Estimate(Math.Exp(best), onEdge ? EstimateStatus.OnEdge : EstimateStatus.Found, new EstimatorCurve(label, objective))
        {
            Evaluations = evaluations,
        };
    }

    private static double[] ChoicesWithin(Spectrum spectrum, double least, double most) =>
        Array.FindAll(spectrum.Path?.Choices ?? [], alpha => least <= alpha && alpha <= most);

    private static Estimate MinimizeAmong(double[] choices, string label, Func<double, double> objective)
    {
        double[] values = [.. choices.Select(objective).Select(value => double.IsNaN(value) ? double.PositiveInfinity : value)];
        int best = Array.LastIndexOf(values, values.Min());
        bool onEdge = best == 0 || best == choices.Length - 1;
        return new Estimate(choices[best], onEdge ? EstimateStatus.OnEdge : EstimateStatus.Found, new EstimatorCurve(label, objective))
        {
            Evaluations = choices.Length,
        };
    }
}
