namespace Chi2Plugins.Interpreters;

/// <summary>Finds the values that stand for missing readings, such as 0 in a total field, by how far they lie from the rest.</summary>
internal static class Dummies
{
    /// <summary>A smooth field leaves no gap between its values of this many times the range of most of them.</summary>
    private const double Gap = 10;

    /// <summary>The least and the greatest of the readings that are no dummies. A quarter at each end may be.</summary>
    public static (double Least, double Most) RangeOfOthers(double[] data)
    {
        double[] sorted = [.. data.Order()];
        (int low, int high) = (sorted.Length / 4, sorted.Length - 1 - (sorted.Length / 4));
        bool IsNear(double step) => step <= Gap * (sorted[high] - sorted[low]) || sorted[high] == sorted[low];
        while (true)
        {
            double below = low > 0 ? sorted[low] - sorted[low - 1] : double.PositiveInfinity;
            double above = high < sorted.Length - 1 ? sorted[high + 1] - sorted[high] : double.PositiveInfinity;
            if (double.IsInfinity(Math.Min(below, above)) || !IsNear(Math.Min(below, above)))
            {
                return (sorted[low], sorted[high]);
            }

            (low, high) = below < above ? (low - 1, high) : (low, high + 1);
        }
    }
}
