namespace Chi2Plugins.Geophysics;

/// <summary>Chooses cell edges from the stations and whatever the user fixed, by rules that hold in any unit of length.</summary>
internal static class SectionDesign
{
    private const int FewestColumns = 10, MostColumns = 120, MostCells = 2200, MostChosenColumns = 100_000, MostChosenLayers = 40;
    private const double DepthPerWidth = 0.25, TopLayerPerColumn = 0.4;

    /// <summary>Distances that rise and elevations that fall. Without a grid, cells grow down and outwards.</summary>
    public static (double[] X, double[] Z) Choose(
        double[] stations, Surface ground, (int Columns, int Layers)? grid, (double Left, double Right)? extent, double? depth,
        double? cell)
    {
        int columns = grid?.Columns ?? Math.Clamp(stations.Distinct().Count(), FewestColumns, MostColumns);
        double margin = columns == 1 ? 0 : (stations.Max() - stations.Min()) / (columns - 1) / 2;
        (double left, double right) = extent ?? (stations.Min() - margin, stations.Max() + margin);
        double width = right - left;
        columns = cell is double wanted ? (int)Math.Clamp(Math.Round(width / wanted), 1, MostChosenColumns) : columns;
        double[] x = grid is null ? CellEdges.Padded(left, right, columns, width * DepthPerWidth) : CellEdges.Even(left, right, columns);
        double[] heights = [.. x.Zip(x.Skip(1), (a, b) => ground.ElevationAt((a + b) / 2))];
        double top = heights.Max(), relief = top - heights.Min(), total = depth ?? (relief + (width * DepthPerWidth));
        double[] depths = grid is { Layers: int layers }
            ? CellEdges.Even(0, total, layers)
            : CellEdges.Layers(width / columns * TopLayerPerColumn, relief, total,
                cell is null ? MostCells / heights.Length : MostChosenLayers);
        return (x, Array.ConvertAll(depths, below => top - below));
    }
}
