namespace Chi2Plugins.Numerics;

/// <summary>Interpolation by a polynomial through the nodes around a place.</summary>
internal static class Lagrange
{
    /// <summary>The first node that is used, and the weight of each. A place on a node uses that alone.</summary>
    /// <param name="nodes">Rising coordinates.</param>
    /// <param name="place">Where to interpolate.</param>
    /// <param name="order">How many nodes to use, if there are so many.</param>
    public static (int First, double[] Weights) At(double[] nodes, double place, int order)
    {
        int first = FirstNode(nodes, place, ref order);
        double rounding = 1e-7 * (nodes[first + order - 1] - nodes[first]);
        var weights = new double[order];
        for (int i = 0; i < order; i++)
        {
            if (Math.Abs(place - nodes[first + i]) <= rounding)
            {
                return (first + i, [1]);
            }

            weights[i] = Basis(nodes.AsSpan(first, order), i, place, skipped: i);
        }

        return (first, weights);
    }

    /// <summary>As <see cref="At"/>, for the slope of the polynomial.</summary>
    public static (int First, double[] Weights) SlopeAt(double[] nodes, double place, int order)
    {
        int first = FirstNode(nodes, place, ref order);
        var weights = new double[order];
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < order; j++)
            {
                weights[i] += j == i ? 0 : Basis(nodes.AsSpan(first, order), i, place, skipped: j) / (nodes[first + i] - nodes[first + j]);
            }
        }

        return (first, weights);
    }

    /// <summary>
    /// The weights of the intervals between nodes that give the integral of a function from one place to another, out of its integrals
    /// over those intervals. They come from interpolating its primitive.
    /// </summary>
    public static (int First, double[] Weights) Between(double[] nodes, double from, double to, int order)
    {
        (int First, double[] Weights) start = At(nodes, from, order), end = At(nodes, to, order);
        int first = Math.Min(start.First, end.First);
        int last = Math.Max(start.First + start.Weights.Length, end.First + end.Weights.Length) - 1;
        static double Beyond((int First, double[] Weights) rule, int interval) => rule.Weights.Skip(interval + 1 - rule.First).Sum();
        return (first, [.. Enumerable.Range(first, last - first).Select(interval => Beyond(end, interval) - Beyond(start, interval))]);
    }

    private static int FirstNode(double[] nodes, double place, ref int order)
    {
        order = Math.Min(order, nodes.Length);
        int found = Array.BinarySearch(nodes, place), next = found < 0 ? ~found : found + 1;
        return Math.Clamp(next - (order / 2), 0, nodes.Length - order);
    }

    private static double Basis(ReadOnlySpan<double> nodes, int own, double place, int skipped)
    {
        double product = 1;
        for (int j = 0; j < nodes.Length; j++)
        {
            product *= j == own || j == skipped ? 1 : (place - nodes[j]) / (nodes[own] - nodes[j]);
        }

        return product;
    }
}
