using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A horizontal axis of an even grid, onto whose intervals the cells are spread and from whose nodes stations are interpolated.
/// </summary>
internal sealed class EvenAxis
{
    public const int Order = 6;

    /// <summary>The most intervals across the mesh. Wider padding makes the grid coarser.</summary>
    private const int MostIntervals = 640;

    private readonly double[] edges, nodes;

    /// <param name="axis">The mesh's axis, with rising edges.</param>
    /// <param name="stations">The stations' coordinates.</param>
    /// <param name="isOnStations">Whether the stations keep step with the cells, so that they can be the nodes.</param>
    public EvenAxis(Axis axis, double[] stations, bool isOnStations)
    {
        int typical = Enumerable.Range(0, axis.Count).OrderBy(axis.Width).ElementAt((axis.Count - 1) / 2);
        double span = Math.Max(axis.Edges[^1], stations.Max()) - Math.Min(axis.Edges[0], stations.Min());
        Spacing = axis.Width(typical) * (isOnStations ? 1 : Math.Ceiling(span / axis.Width(typical) / MostIntervals));
        int spare = isOnStations ? 0 : Order / 2;
        edges = Cover(axis.Edges[typical], axis.Edges[0], axis.Edges[^1], spare);
        nodes = Cover(isOnStations ? stations[0] : axis.Edges[typical] + (Spacing / 2), stations.Min(), stations.Max(), spare);
        Cells = [.. Enumerable.Range(0, axis.Count).Select(i => Lagrange.Between(edges, axis.Edges[i], axis.Edges[i + 1], Order))];
        Taper = Math.Max(8, (edges.Length + nodes.Length) / 8);
        Period = (edges.Length + nodes.Length - 2 + Taper) | 1;
    }

    public double Spacing { get; }

    /// <summary>Each cell as a sum of intervals.</summary>
    public (int First, double[] Weights)[] Cells { get; }

    /// <summary>
    /// The period of the convolution: all offsets that occur, and a stretch over which the kernel's two ends are blended.
    /// </summary>
    public int Period { get; }

    public int NodeCount => nodes.Length;

    /// <summary>The least offset in a table. An offset is the index of a node less that of an interval.</summary>
    public int LeastOffset => 2 - edges.Length - Taper;

    public int OffsetCount => edges.Length + nodes.Length - 2 + (2 * Taper);

    public PlaneAxis Sources => new(Period, Cells);

    public PlaneAxis Targets => new(Period, [.. Enumerable.Range(0, nodes.Length).Select(node => (node, (double[])[1]))]);

    /// <summary>A table's entries, faded out smoothly beyond the offsets that occur, so that a smooth kernel has a narrow band.</summary>
    public PlaneAxis Offsets => new(Period, [.. Enumerable.Range(0, OffsetCount).Select(i => (LeastOffset + i, new[] { Fade(i) }))]);

    private int Taper { get; }

    /// <summary>Where the intervals of a table end, relative to a node. They fall, since offsets count the other way.</summary>
    public double[] Corners() =>
        [.. Enumerable.Range(0, OffsetCount + 1).Select(i => edges[0] - nodes[0] + (Spacing * (1 - LeastOffset - i)))];

    public (int First, double[] Weights) Interpolation(double station) => Lagrange.At(nodes, station, Order);

    private double Fade(int entry)
    {
        double share = Math.Min(1, (Math.Min(entry, OffsetCount - 1 - entry) + 1.0) / (Taper + 1));
        return share - (((8 * double.SinPi(2 * share)) - double.SinPi(4 * share)) / (12 * Math.PI));
    }

    private double[] Cover(double anchor, double from, double to, int spare)
    {
        const double Rounding = 1e-5;
        int first = (int)Math.Floor(((from - anchor) / Spacing) + Rounding) - spare;
        int last = (int)Math.Ceiling(((to - anchor) / Spacing) - Rounding) + spare;
        return [.. Enumerable.Range(first, last - first + 1).Select(i => anchor + (i * Spacing))];
    }
}
