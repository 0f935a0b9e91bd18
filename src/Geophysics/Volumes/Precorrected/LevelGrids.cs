using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The few level grids on which the field is computed, and what that will cost.</summary>
internal sealed class LevelGrids
{
    /// <summary>The gain under which a wave is dropped, as a share of the greatest.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>In spacings: how near a cell must be for interpolation not to serve, and how far apart the levels may be.</summary>
    private const double NearRadius = 5.5, LevelSpacing = 0.8;

    /// <summary>The waves that the blend of a table's ends needs.</summary>
    private const int FewestWaves = 48;

    private readonly Mesh mesh;
    private readonly Points stations;

    public LevelGrids(Mesh mesh, Points stations)
    {
        (this.mesh, this.stations) = (mesh, stations);
        IsExact = StationGrid.Find(mesh, stations) is { } grid && grid.Elevation > mesh.Axes[2].Edges[0];
        (X, Y) = (new EvenAxis(mesh.Axes[0], stations.X, IsExact), new EvenAxis(mesh.Axes[1], stations.Y, IsExact));
        double spacing = Math.Max(X.Spacing, Y.Spacing), relief = IsExact ? 0 : (stations.Z.Max() - stations.Z.Min()) / spacing;
        int fewest = relief switch { < 1e-5 => 1, < 0.03 => 2, < 0.3 => 4, _ => EvenAxis.Order };
        int count = fewest == 1 ? 1 : (int)Math.Clamp(Math.Ceiling(relief / LevelSpacing) + 1, fewest, 10_000);
        Levels = count == 1 ? [stations.Z[0]] : CellEdges.Even(stations.Z.Min(), stations.Z.Max(), count - 1);
        Radius = IsExact ? 0 : NearRadius * spacing;
    }

    public EvenAxis X { get; }

    public EvenAxis Y { get; }

    /// <summary>The grids' elevations, rising.</summary>
    public double[] Levels { get; }

    /// <summary>Whether the stations are nodes of one grid, so that nothing needs correcting.</summary>
    public bool IsExact { get; }

    /// <summary>The distance within which a cell's response is corrected.</summary>
    public double Radius { get; }

    /// <summary>About the memory that the operator takes.</summary>
    public double Bytes => (sizeof(float) * Bands().Sum(band => (double)band.Size)) + RunBytes;

    /// <summary>
    /// About the time of a product, as that of reading so many bytes. Ten operations on vectors take as long as reading one.
    /// </summary>
    public double Work => Bytes + (0.12 * (Enumerable.Range(0, mesh.Axes[2].Count).Sum(layer => Transform(layer, mesh.Axes[0].Count))
        + (Levels.Length * Transform(0, X.NodeCount))));

    /// <summary>An interpolation has 36 runs, and a near field about twice as many.</summary>
    private double RunBytes => stations.Count * 36.0 * (IsExact ? 1 : 110);

    /// <summary>The vertical distance from a level to a layer.</summary>
    public double Gap(int level, int layer) =>
        Math.Max(0, Math.Abs(Levels[level] - mesh.Axes[2].Centre(layer)) - (mesh.Axes[2].Width(layer) / 2));

    /// <summary>A band that holds all that matters of a layer's field on a level, since a wave fades as exp(−k · gap).</summary>
    public Band WidestBand(int level, int layer)
    {
        double wavenumber = -1.3 * Math.Log(Tolerance) / Gap(level, layer);
        int Waves(EvenAxis axis) =>
            (int)Math.Min((axis.Period + 1) / 2, Math.Max(FewestWaves, wavenumber * axis.Period * axis.Spacing / Math.Tau));
        return Band.Covering(Waves(X), Waves(Y));
    }

    private IEnumerable<Band> Bands() =>
        Enumerable.Range(0, Levels.Length).SelectMany(_ => Enumerable.Range(0, mesh.Axes[2].Count), WidestBand);

    private double Transform(int layer, int side) => 1.5 * WidestBand(0, layer).Size * side;
}
