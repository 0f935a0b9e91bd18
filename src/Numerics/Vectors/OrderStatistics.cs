namespace Chi2Plugins.Numerics;

/// <summary>Medians and other quantiles that are always one of the values, and never a mean of two.</summary>
public static class OrderStatistics
{
    /// <summary>The middle one of at least one value, or the greater of the middle two.</summary>
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>Of n values in rising order, the one at index ⌊share · n⌋, or the last for a share of 1.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[Math.Min(sorted.Length - 1, (int)(share * sorted.Length))];
    }
}
