namespace Chi2Plugins.Geophysics;

/// <summary>Columns of fill under the ground, and the stations over them. The model is the thickness of each column, in metres.</summary>
/// <param name="Mesh">The columns: one axis along a profile, two over an area.</param>
/// <param name="Ground">The elevation of each column's top.</param>
/// <param name="Stations">The stations; along a profile their northings are zero.</param>
/// <param name="Fill">The contrast.</param>
internal sealed record Basin(Mesh Mesh, double[] Ground, Points Stations, Fill Fill)
{
    public Well[] Wells { get; init; } = [];

    public bool IsProfile => Mesh.Axes.Count == 1;

    /// <summary>No survey can tell a floor as deep as the mesh is wide from a bottomless one.</summary>
    public double GreatestDepth => Mesh.Axes.Max(axis => axis.Edges[^1] - axis.Edges[0]);

    public Column See(int column, int station)
    {
        int i = Mesh.Position(column, 0), j = IsProfile ? 0 : Mesh.Position(column, 1);
        ReadOnlySpan<double> x = Mesh.Axes[0].Edges,
            y = IsProfile ? [double.NegativeInfinity, double.PositiveInfinity] : Mesh.Axes[1].Edges;
        (double east, double north) = (Stations.X[station], Stations.Y[station]);
        return new Column(x[i] - east, x[i + 1] - east, y[j] - north, y[j + 1] - north, Stations.Z[station] - Ground[column]);
    }

    /// <summary>The column under a place, or −1.</summary>
    public int ColumnAt(double x, double y) =>
        IsProfile ? Mesh.CellAt(Mesh.Axes[0].Locate(x)) : Mesh.CellAt(Mesh.Axes[0].Locate(x), Mesh.Axes[1].Locate(y));

    public double[] Floor(double[] thickness) => Numerics.Vectors.Difference(Ground, thickness);
}
