namespace Chi2Plugins;

/// <summary>One direction of a <see cref="Mesh"/>.</summary>
public sealed class Axis
{
    private readonly double[] edges;
    private double[]? centres;

    /// <summary>Creates an axis from cell edges that all rise or all fall. Elevation falls, so that layers count from the top.</summary>
    public Axis(Quantity quantity, IEnumerable<double> edges)
    {
        Quantity = quantity;
        this.edges = [.. edges];
        if (!AreOrdered(this.edges))
        {
            throw new ArgumentException("An axis needs two or more finite edges that all rise or all fall.", nameof(edges));
        }
    }

    /// <summary>The name and unit of the coordinate.</summary>
    public Quantity Quantity { get; }

    /// <summary>Whether it is drawn on a logarithmic scale. Penalties then measure lengths along it in decades.</summary>
    public bool IsLogarithmic { get; private init; }

    /// <summary>The <see cref="Count"/> + 1 edges.</summary>
    public ReadOnlySpan<double> Edges => edges;

    /// <summary>The number of intervals.</summary>
    public int Count => edges.Length - 1;

    /// <summary>Creates an axis of equal intervals.</summary>
    public static Axis Uniform(Quantity quantity, double from, double to, int count) =>
        new(quantity, Enumerable.Range(0, count + 1).Select(i => from + ((to - from) * i / count)));

    /// <summary>Creates an axis with an interval around each of some points, such as the times of readings.</summary>
    /// <param name="quantity">The name and unit of the coordinate.</param>
    /// <param name="points">Two or more, which all rise or all fall.</param>
    /// <param name="isLogarithmic">Whether the intervals meet at geometric means. The points must then be positive.</param>
    public static Axis Through(Quantity quantity, IEnumerable<double> points, bool isLogarithmic = false)
    {
        double[] given = [.. points], even = isLogarithmic ? Array.ConvertAll(given, Math.Log10) : given;
        if (!AreOrdered(even))
        {
            throw new ArgumentException(
                "An axis needs two or more finite points that all rise or all fall, and a logarithmic one positive points.",
                nameof(points));
        }

        double[] padded = [(2 * even[0]) - even[1], .. even, (2 * even[^1]) - even[^2]];
        IEnumerable<double> edges = padded.Zip(padded[1..], (a, b) => (a + b) / 2);
        return new Axis(quantity, isLogarithmic ? edges.Select(double.Exp10) : edges) { IsLogarithmic = isLogarithmic, centres = given };
    }

    /// <summary>The middle of an interval, or the point that it was laid around.</summary>
    public double Centre(int index) => centres?[index] ?? (edges[index] + edges[index + 1]) / 2;

    /// <summary>The length of an interval, in decades on a logarithmic axis; always positive.</summary>
    public double Width(int index) =>
        Math.Abs(IsLogarithmic ? Math.Log10(edges[index + 1] / edges[index]) : edges[index + 1] - edges[index]);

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

    /// <summary>Whether there are two or more values, which are finite and all rise or all fall.</summary>
    internal static bool AreOrdered(double[] values) => values.Length > 1 && values.All(double.IsFinite)
        && Enumerable.Range(1, values.Length - 1).All(i => (values[i] - values[i - 1]) * Math.Sign(values[1] - values[0]) > 0);
}
