namespace Chi2Plugins;

/// <summary>One direction of a <see cref="Mesh"/>.</summary>
public sealed class Axis
{
    private readonly double[] edges;

    /// <summary>Creates an axis from cell edges that all rise or all fall. Elevation falls, so that layers count from the top.</summary>
    public Axis(Quantity quantity, IEnumerable<double> edges)
    {
        Quantity = quantity;
        double[] e = this.edges = [.. edges];
        if (e.Length < 2 || !e.All(double.IsFinite) || Enumerable.Range(0, Count).Any(i => (e[i + 1] - e[i]) * (e[1] - e[0]) <= 0))
        {
            throw new ArgumentException("An axis needs two or more finite edges that all rise or all fall.", nameof(edges));
        }
    }

    /// <summary>The name and unit of the coordinate.</summary>
    public Quantity Quantity { get; }

    /// <summary>The <see cref="Count"/> + 1 edges.</summary>
    public ReadOnlySpan<double> Edges => edges;

    /// <summary>The number of intervals.</summary>
    public int Count => edges.Length - 1;

    /// <summary>Creates an axis of equal intervals.</summary>
    public static Axis Uniform(Quantity quantity, double from, double to, int count) =>
        new(quantity, Enumerable.Range(0, count + 1).Select(i => from + ((to - from) * i / count)));

    /// <summary>The middle of an interval.</summary>
    public double Centre(int index) => (edges[index] + edges[index + 1]) / 2;

    /// <summary>The length of an interval; always positive.</summary>
    public double Width(int index) => Math.Abs(edges[index + 1] - edges[index]);

    /// <summary>The interval that holds a coordinate, or −1 outside the axis.</summary>
    public int Locate(double coordinate)
    {
        int direction = Math.Sign(edges[1] - edges[0]), low = 0, high = Count;
        if (!(direction * (coordinate - edges[0]) >= 0 && direction * (edges[^1] - coordinate) >= 0))
        {
            return -1;
        }

        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = direction * (coordinate - edges[middle]) >= 0 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
