namespace Chi2Plugins.Problems;

/// <summary>Chooses cell edges from the stations and whatever the user fixed, by rules that hold in any unit of length.</summary>
internal static class MeshDesign
{
    private const int FewestColumns = 10, MostColumns = 120, MostPadding = 6, FewestLayers = 5, MostCells = 2200;
    private const double PaddingGrowth = 1.5, LayerGrowth = 1.15, DepthPerWidth = 0.25, TopLayerPerColumn = 0.4;

    // Keeps rounding from deciding a count.
    private const double Slack = 1 + 1e-9;

    /// <summary>Distances that rise and elevations that fall. Without a grid, cells grow down and outwards.</summary>
    public static (double[] X, double[] Z) Choose(
        double[] stations, Surface ground, (int Columns, int Layers)? grid, (double Left, double Right)? extent, double? depth)
    {
        int columns = grid?.Columns ?? Math.Clamp(stations.Distinct().Count(), FewestColumns, MostColumns);
        double margin = columns == 1 ? 0 : (stations.Max() - stations.Min()) / (columns - 1) / 2;
        (double left, double right) = extent ?? (stations.Min() - margin, stations.Max() + margin);
        double width = right - left;
        double[] x = [.. Enumerable.Range(0, columns + 1).Select(i => left + (width * i / columns))];
        if (grid is null)
        {
            double[] padding = Padding(width / columns, width * DepthPerWidth);
            x = [.. padding.Select(offset => left - offset).Reverse(), .. x, .. padding.Select(offset => right + offset)];
        }

        double[] heights = [.. x.Zip(x.Skip(1), (a, b) => ground.ElevationAt((a + b) / 2))];
        double top = heights.Max(), relief = top - heights.Min(), total = depth ?? (relief + (width * DepthPerWidth));
        double[] depths = grid is { Layers: int layers }
            ? [.. Enumerable.Range(0, layers + 1).Select(layer => total * layer / layers)]
            : GrowingLayers(width / columns * TopLayerPerColumn, relief, total, MostCells / heights.Length);
        return (x, Array.ConvertAll(depths, below => top - below));
    }

    private static double[] Padding(double cell, double reach)
    {
        List<double> offsets = [];
        for (double offset = 0; offsets.Count < MostPadding && offset * Slack < reach; offsets.Add(offset))
        {
            cell *= PaddingGrowth;
            offset += cell;
        }

        return [.. offsets];
    }

    // Layers are equal through the relief, and grow below it at the rate that ends on the total depth.
    private static double[] GrowingLayers(double thinnest, double relief, double total, int most)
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
}
