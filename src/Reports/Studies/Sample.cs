using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Chi2Plugins.Reports;

/// <summary>One quantity over the draws of a case. A figure is null when there are too few values for it.</summary>
internal sealed class Sample
{
    private readonly double?[] byDraw;
    private readonly double[] sorted;

    /// <param name="values">One for each draw; null where there is none, as for a failed run.</param>
    public Sample(IEnumerable<double?> values)
    {
        byDraw = [.. values];
        sorted = [.. byDraw.OfType<double>().Where(double.IsFinite)];
        Array.Sort(sorted);
        Mean = Count > 0 ? sorted.Average() : null;
        Deviation = Count > 1 ? ArrayStatistics.StandardDeviation(sorted) : null;
    }

    public int Count => sorted.Length;

    public double? Mean { get; }

    /// <summary>The standard deviation, with n − 1 degrees of freedom.</summary>
    public double? Deviation { get; }

    /// <summary>Half the width of Student's 95% confidence interval for the mean.</summary>
    public double? Margin => Count > 1 ? StudentT.InvCDF(0, 1, Count - 1, 0.975) * Deviation / Math.Sqrt(Count) : null;

    /// <summary>Interpolates between the ordered values, as NumPy, R and Excel do by default.</summary>
    public double? Quantile(double share) => Count > 0 ? SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7) : null;

    /// <summary>The differences from another sample, draw by draw, where both have a value.</summary>
    public Sample Less(Sample other) => new(byDraw.Zip(other.byDraw, (mine, theirs) => mine - theirs));
}
