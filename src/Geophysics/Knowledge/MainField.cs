using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Finds the Earth's own field in magnetic data.</summary>
internal static class MainField
{
    /// <summary>The median of data that still hold the main field; null for an anomaly.</summary>
    public static double? LevelIn(double[]? data, MagneticHeader? field)
    {
        double level = data is null || field is null ? 0 : OrderStatistics.Median(data);
        if (level <= (field?.Field ?? 0) / 2)
        {
            return null;
        }

        Finding.Raise("total-field-data", Invariant($"The data are the total field, about {level:F0} nT. ")
            + "Unless --regional says otherwise, their level is fitted with the model and taken out.");
        return level;
    }
}
