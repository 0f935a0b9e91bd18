using System.Runtime.CompilerServices;
using Neighbour = (double Square, int Point);

namespace Chi2Plugins.Numerics;

/// <summary>Finds the points of a set that lie nearest to a place, by a k-d tree (Friedman, Bentley and Finkel 1977).</summary>
/// <remarks>A branch is passed over by its box's distance (Arya and Mount 1993), so a place far outside the set costs no more.</remarks>
public sealed class NearestPoints
{
    private const int LeafSize = 12, NoPoint = -1;
    private readonly double[][] coordinates, tieBreakers;
    private readonly (double Least, double Most)[] bounds;

    /// <summary>
    /// The points, so that the middle of each range parts the two halves along the axis that <see cref="axes"/> has there.
    /// </summary>
    private readonly int[] order;
    private readonly int[] axes;

    /// <summary>Builds the tree.</summary>
    /// <param name="coordinates">One array for each axis.</param>
    public NearestPoints(double[][] coordinates)
        : this(coordinates, tieBreakers: coordinates)
    {
    }

    /// <param name="coordinates">One array for each axis.</param>
    /// <param name="tieBreakers">Points that are equally near are sorted by the first of these, then by the second, and so on.</param>
    internal NearestPoints(double[][] coordinates, double[][] tieBreakers)
    {
        (this.coordinates, this.tieBreakers) = (coordinates, tieBreakers);
        order = [.. Enumerable.Range(0, coordinates[0].Length)];
        axes = new int[order.Length];
        bounds = Array.ConvertAll(coordinates, axis => Extent(axis, order));
        Split(0, order.Length, new double[order.Length]);
    }

    /// <summary>For each of at least two points, the nearest other one.</summary>
    internal static int[] OfEach(double[][] coordinates)
    {
        var points = new NearestPoints(coordinates);
        return [.. Enumerable.Range(0, coordinates[0].Length).Select(point => points.Around(point, 1)[0])];
    }

    /// <summary>The square of the distance between two of the points.</summary>
    public double SquaredDistance(int a, int b)
    {
        double sum = 0;
        foreach (double[] axis in coordinates)
        {
            sum += (axis[a] - axis[b]) * (axis[a] - axis[b]);
        }

        return sum;
    }

    /// <summary>Up to so many other points, nearest first. Ties go by place, so the order of the points makes no difference.</summary>
    public int[] Around(int point, int count)
    {
        var nearest = new Neighbour[Math.Min(count, order.Length - 1)];
        Find(Array.ConvertAll(coordinates, axis => axis[point]), nearest, skipped: point);
        return Array.ConvertAll(nearest, found => found.Point);
    }

    /// <summary>Fills a span with the points nearest to any place, nearest first, and the squares of their distances.</summary>
    /// <remarks>If the points are too few, the rest of the span is point 0 at an infinite distance.</remarks>
    internal void Find(ReadOnlySpan<double> place, Span<Neighbour> nearest, int skipped = NoPoint)
    {
        if (nearest.IsEmpty)
        {
            return;
        }

        Span<double> gaps = stackalloc double[place.Length];
        for (int axis = 0; axis < place.Length; axis++)
        {
            gaps[axis] = Math.Max(0, Math.Max(bounds[axis].Least - place[axis], place[axis] - bounds[axis].Most));
        }

        nearest.Fill((double.PositiveInfinity, 0));
        new Search(this, place, gaps, nearest, skipped).Visit(0, order.Length);
    }

    private static (double Least, double Most) Extent(double[] axis, ReadOnlySpan<int> points)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (int point in points)
        {
            (least, most) = (double.MinNative(least, axis[point]), double.MaxNative(most, axis[point]));
        }

        return (least, most);
    }

    private void Split(int from, int to, double[] keys)
    {
        if (to - from <= LeafSize)
        {
            return;
        }

        int axis = WidestAxis(order.AsSpan(from..to)), middle = (from + to) / 2;
        for (int i = from; i < to; i++)
        {
            keys[i] = coordinates[axis][order[i]];
        }

        Array.Sort(keys, order, from, to - from);
        axes[middle] = axis;
        Split(from, middle, keys);
        Split(middle + 1, to, keys);
    }

    private int WidestAxis(ReadOnlySpan<int> points)
    {
        (int widest, double width) = (0, 0);
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            (double least, double most) = Extent(coordinates[axis], points);
            if (most - least > width)
            {
                (widest, width) = (axis, most - least);
            }
        }

        return widest;
    }

    private bool Precedes(Neighbour a, Neighbour b)
    {
        if (a.Square != b.Square)
        {
            return a.Square < b.Square;
        }

        foreach (double[] values in tieBreakers)
        {
            if (values[a.Point] != values[b.Point])
            {
                return values[a.Point] < values[b.Point];
            }
        }

        return false;
    }

    /// <summary>One search. Its gaps are the distances along each axis from the place to the box that is being visited.</summary>
    private readonly ref struct Search(
        NearestPoints tree, ReadOnlySpan<double> place, Span<double> gaps, Span<Neighbour> nearest, int skipped)
    {
        private readonly ReadOnlySpan<double> place = place;
        private readonly Span<double> gaps = gaps;
        private readonly Span<Neighbour> nearest = nearest;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int from, int to)
        {
            if (to - from <= LeafSize)
            {
                foreach (int point in tree.order.AsSpan(from..to))
                {
                    Offer(point);
                }

                return;
            }

            int middle = (from + to) / 2, axis = tree.axes[middle];
            double beyond = place[axis] - tree.coordinates[axis][tree.order[middle]];
            (int From, int To) lower = (from, middle), upper = (middle + 1, to);
            ((int From, int To) near, (int From, int To) far) = beyond < 0 ? (lower, upper) : (upper, lower);
            Visit(near.From, near.To);
            Offer(tree.order[middle]);

            double gapToWhole = gaps[axis];
            gaps[axis] = beyond;
            if (SquaredGap() <= nearest[^1].Square)
            {
                Visit(far.From, far.To);
            }

            gaps[axis] = gapToWhole;
        }

        private double SquaredGap()
        {
            double sum = 0;
            foreach (double gap in gaps)
            {
                sum += gap * gap;
            }

            return sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Offer(int point)
        {
            double square = 0;
            for (int axis = 0; axis < place.Length; axis++)
            {
                double gap = place[axis] - tree.coordinates[axis][point];
                square += gap * gap;
            }

            int rank = nearest.Length;
            while (rank > 0 && tree.Precedes((square, point), nearest[rank - 1]))
            {
                rank--;
            }

            if (rank < nearest.Length && point != skipped)
            {
                nearest[rank..^1].CopyTo(nearest[(rank + 1)..]);
                nearest[rank] = (square, point);
            }
        }
    }
}
