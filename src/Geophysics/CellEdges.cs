namespace Chi2Plugins.Geophysics;

/// <summary>Rows of cells for meshes that are chosen from a survey.</summary>
internal static class CellEdges
{
    /// <summary>Keeps rounding from deciding a count.</summary>
    public const double Slack = 1 + 1e-9;

    private const int MostPadding = 6, FewestLayers = 5;
    private const double PaddingGrowth = 1.5, LayerGrowth = 1.15;

    public static double[] Even(double from, double to, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => from + ((to - from) * i / count))];

    /// <summary>Equal cells, with growing ones on each side until they reach some way out.</summary>
    public static double[] Padded(double from, double to, int count, double reach)
    {
        IEnumerable<double> padding = Padding((to - from) / count, reach);
        return [.. padding.Select(offset => from - offset).Reverse(), .. Even(from, to, count), .. padding.Select(offset => to + offset)];
    }

    /// <summary>The depths of layers that are equal through the relief, and grow below it at the rate that ends on the total.</summary>
    public static double[] Layers(double thinnest, double relief, double total, int most)
    {
        thinnest = Math.Max(thinnest, 2 * Math.Min(relief, total) / most);
        int equal = (int)(Math.Min(relief, total) / thinnest * Slack), count = FewestLayers;
        while (count < most && Depths(LayerGrowth)[^1] * Slack < total)
        {
            count++;
        }

        double low = 1, high = 2;
        while (high - low > 1e-14)
        {
            double middle = (low + high) / 2;
            (low, high) = Depths(middle)[^1] < total ? (middle, high) : (low, middle);
        }

        double[] depths = Depths(low);
        return Array.ConvertAll(depths, depth => total * (depth / depths[^1]));

        double[] Depths(double growth)
        {
            double[] edges = new double[count + 1];
            for (int layer = 0; layer < count; layer++)
            {
                edges[layer + 1] = edges[layer] + (thinnest * Math.Pow(growth, Math.Max(0, layer - equal)));
            }

            return edges;
        }
    }

    private static List<double> Padding(double cell, double reach)
    {
        List<double> offsets = [];
        for (double offset = 0; offsets.Count < MostPadding && offset * Slack < reach; offsets.Add(offset))
        {
            cell *= PaddingGrowth;
            offset += cell;
        }

        return offsets;
    }
}
