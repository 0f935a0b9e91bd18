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
        Minimize(spectrum.MinAlpha, spectrum.MaxAlpha, label, objective);

    internal static Estimate Minimize(double minAlpha, double maxAlpha, string label, Func<double, double> objective)
    {
        double start = Math.Log(minAlpha), end = Math.Log(maxAlpha);
        int intervals = Math.Max(20, (int)(PointsPerDecade * (end - start) / Math.Log(10))), evaluations = 0;
        double step = (end - start) / intervals, best = end, least = double.PositiveInfinity;

        bool Improves(double logAlpha)
        {
            evaluations++;
            double value = objective(Math.Exp(logAlpha));
            bool better = value < least;
            (best, least) = better ? (logAlpha, value) : (best, least);
            return better;
        }

        // From the top, so that a tie goes to the smoother model.
        for (int i = intervals; i >= 0; i--)
        {
            Improves(start + (i * step));
        }

        double low = Math.Max(start, best - step), high = Math.Min(end, best + step);
        while (high - low > LogTolerance)
        {
            double centre = best, trial = centre + (GoldenShare * ((high - centre > centre - low ? high : low) - centre));
            double loser = Improves(trial) ? centre : trial;
            (low, high) = loser < best ? (loser, high) : (low, loser);
        }

        bool onEdge = Math.Min(best - start, end - best) < step / 2 || !double.IsFinite(least);
        return new Estimate(Math.Exp(best), onEdge ? EstimateStatus.OnEdge : EstimateStatus.Found, new EstimatorCurve(label, objective))
        {
            Evaluations = evaluations,
        };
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

        return new Estimate(high, EstimateStatus.Found, curve) { Evaluations = evaluations };
    }
}
