namespace Chi2Plugins.Reports.Plots;

/// <summary>Keeps long series small enough for a page.</summary>
internal static class Thinning
{
    private const int MostPoints = 1500, StridesPerStretch = 50;

    /// <summary>The indices to draw, in order of position: all, or an even sample with the extremes of each stretch.</summary>
    public static int[] Choose(double[] positions, double[] values)
    {
        int[] order = [.. Enumerable.Range(0, positions.Length)];
        Array.Sort((double[])positions.Clone(), order);
        int stride = (order.Length + MostPoints - 1) / MostPoints;
        var kept = new List<int>();
        for (int start = 0; start < order.Length; start += stride * StridesPerStretch)
        {
            int end = Math.Min(order.Length, start + (stride * StridesPerStretch)), low = start, high = start;
            for (int i = start; i < end; i++)
            {
                (low, high) = (values[order[i]] < values[order[low]] ? i : low, values[order[i]] > values[order[high]] ? i : high);
            }

            for (int i = start; i < end; i++)
            {
                if (i % stride == 0 || i == low || i == high)
                {
                    kept.Add(order[i]);
                }
            }
        }

        return [.. kept];
    }

    public static double[] At(this double[] values, int[] indices) => Array.ConvertAll(indices, index => values[index]);
}
