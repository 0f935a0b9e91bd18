using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The level of a basin's data. Any level could as well be a slab of fill under the whole survey.</summary>
internal static class BasinLevel
{
    /// <summary>
    /// The share of the stations that must agree to make a plateau, and as shares of the data's range, how well they must agree and how
    /// far from zero they must lie.
    /// </summary>
    private const double Stations = 0.2, Flat = 0.05, Offset = 0.1;

    /// <summary>Where the data level off at the survey's rim, as over bedrock; null if they do not, or do so at zero.</summary>
    public static double? In(double[]? data, double[][] plan, Fill fill)
    {
        if (data is null)
        {
            return null;
        }

        int count = (int)Math.Ceiling(Stations * data.Length);
        int[] barest = [.. Enumerable.Range(0, data.Length).OrderBy(station => fill.Contrast * data[station]).Take(count)];
        double range = data.Max() - data.Min(), level = data[barest[count / 2]];
        bool ReachRim(double[] axis) => barest.Max(station => Math.Abs((2 * axis[station]) - axis.Min() - axis.Max()))
            > 0.9 * (axis.Max() - axis.Min());
        return count > 2 && Math.Abs(data[barest[^1]] - level) < Flat * range / 2 && plan.Any(ReachRim) && Math.Abs(level) > Offset * range
            ? level
            : null;
    }

    /// <summary>
    /// How much fill may lie unseen under the whole floor, where a level was fitted and no well or outcrop ties it down: as much as would
    /// give that level, and at least as much again as was found.
    /// </summary>
    public static double HiddenFill(Basin basin, ModelPrior prior, ModelFit fit) =>
        prior.FitsRegional && !prior.Lower.Zip(prior.Upper).Any(bounds => bounds.First == bounds.Second)
            ? Math.Max(fit.Model.Max(), fit.Regional!.Average() / (Math.Tau * Fill.G * basin.Fill.Contrast))
            : 0;

    public static void Check(Basin basin, ModelPrior prior, ModelFit fit)
    {
        if (HiddenFill(basin, prior, fit) is > 0 and double hidden)
        {
            Finding.Raise("level-unknown", Invariant($"The data's level, {fit.Regional!.Average():G3} mGal, was set by taking the fill to ")
                + "end where the anomaly is least. If it does not, the whole floor lies deeper, so the band reaches "
                + Invariant($"{hidden:F0} m further down. One well or outcrop would settle it (--wells)."));
        }
    }
}
