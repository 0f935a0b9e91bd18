using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Works out a <see cref="Trend"/> at each datum, by weighted least squares.</summary>
internal static class TrendFit
{
    /// <summary>The trend as far as it is known before the inversion.</summary>
    public static double[] Before(this Trend trend, double[] data, DataWeighting weighting) =>
        trend.IsJoint ? Level(trend, data.Length) : Fitted(trend, data, weighting);

    /// <summary>The whole trend, given what the model predicts.</summary>
    public static double[] After(this Trend trend, double[] data, double[] predicted, DataWeighting weighting) =>
        Fitted(trend, trend.IsJoint ? Vectors.Difference(data, predicted) : data, weighting);

    private static double[] Level(Trend trend, int count) =>
        [.. Enumerable.Range(0, count).Select(datum => trend.Constant + (trend.Known?[datum] ?? 0))];

    private static double[] Fitted(Trend trend, double[] data, DataWeighting weighting)
    {
        double[] level = Level(trend, data.Length);
        return Vectors.Sum(level, 1, weighting.FitTerms(Vectors.Difference(data, level)));
    }
}
