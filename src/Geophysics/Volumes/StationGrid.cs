namespace Chi2Plugins.Geophysics;

/// <summary>Stations at one elevation, each a whole number of cell widths west and south of a north-east corner.</summary>
internal sealed record StationGrid(Lattice X, Lattice Y, double Elevation)
{
    /// <summary>
    /// The grid of some stations over a mesh; null if the cells are uneven in plan or the stations do not keep step with them.
    /// </summary>
    public static StationGrid? Find(Mesh mesh, Points stations) =>
        IsLevel(stations, mesh.Axes[2].Width(0)) && Along(mesh.Axes[0], stations.X) is { } x && Along(mesh.Axes[1], stations.Y) is { } y
            ? new StationGrid(x, y, stations.Z[0])
            : null;

    public static bool IsLevel(Points stations, double cell) => stations.Z.Max() - stations.Z.Min() <= Lattice.Tolerance * cell;

    /// <summary>The number of different ways in which a station can lie relative to a cell.</summary>
    public double TableSize(Mesh mesh) => (mesh.Axes[0].Count + X.Count - 1.0) * (mesh.Axes[1].Count + Y.Count - 1.0) * mesh.Axes[2].Count;

    private static Lattice? Along(Axis axis, double[] stations)
    {
        double width = (axis.Edges[^1] - axis.Edges[0]) / axis.Count;
        return Lattice.Fit(axis.Edges.ToArray(), width)?.Steps.Distinct().Count() == axis.Count + 1 ? Lattice.Fit(stations, width) : null;
    }
}

/// <summary>Coordinates that lie whole steps below the greatest of them.</summary>
internal sealed record Lattice(double Greatest, double Spacing, int[] Steps)
{
    /// <summary>In steps. A shift this small changes a response less than single precision would, unless the cell is adjacent.</summary>
    public const double Tolerance = 1e-6;

    private const int MostSteps = 1_000_000;

    public int Count { get; } = Steps.Max() + 1;

    public static Lattice? Fit(double[] coordinates, double spacing)
    {
        double greatest = coordinates.Max();
        double[] steps = Array.ConvertAll(coordinates, coordinate => (greatest - coordinate) / spacing);
        return Array.TrueForAll(steps, step => step < MostSteps && Math.Abs(step - Math.Round(step)) <= Tolerance)
            ? new Lattice(greatest, spacing, Array.ConvertAll(steps, step => (int)Math.Round(step)))
            : null;
    }

    /// <summary>The lattice whose spacing is the smallest gap between the coordinates, if they all lie on it.</summary>
    public static Lattice? Find(double[] coordinates)
    {
        double[] sorted = [.. coordinates.Distinct().Order()];
        double span = sorted[^1] - sorted[0];
        double gap = sorted.Zip(sorted.Skip(1), (a, b) => b - a).Where(gap => gap > span / MostSteps).DefaultIfEmpty().Min();
        return gap > 0 ? Fit(coordinates, span / Math.Round(span / gap)) : null;
    }
}
