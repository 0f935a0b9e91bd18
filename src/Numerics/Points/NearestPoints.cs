namespace Chi2Plugins.Numerics;

/// <summary>Finds the points of a set that lie nearest to one of them, by a k-d tree (Friedman, Bentley and Finkel 1977).</summary>
public sealed class NearestPoints
{
    private const int LeafSize = 12;
    private readonly double[][] coordinates;

    /// <summary>
    /// The points, so that the middle of each range parts the two halves along the axis that <see cref="axes"/> has there.
    /// </summary>
    private readonly int[] order;
    private readonly int[] axes;

    /// <summary>Builds the tree.</summary>
    /// <param name="coordinates">One array for each axis.</param>
    public NearestPoints(double[][] coordinates)
    {
        (this.coordinates, order) = (coordinates, [.. Enumerable.Range(0, coordinates[0].Length)]);
        axes = new int[order.Length];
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
        List<(double Square, int Point)> nearest = new(count + 1);
        Search(point, 0, order.Length, count, nearest);
        return [.. nearest.Select(found => found.Point)];
    }

    private void Split(int from, int to, double[] keys)
    {
        if (to - from <= LeafSize)
        {
            return;
        }

        var range = new ArraySegment<int>(order, from, to - from);
        double Spread(double[] values) => range.Max(point => values[point]) - range.Min(point => values[point]);
        int axis = Enumerable.Range(0, coordinates.Length).MaxBy(each => Spread(coordinates[each])), middle = (from + to) / 2;
        for (int i = from; i < to; i++)
        {
            keys[i] = coordinates[axis][order[i]];
        }

        Array.Sort(keys, order, from, to - from);
        axes[middle] = axis;
        Split(from, middle, keys);
        Split(middle + 1, to, keys);
    }

    private void Search(int point, int from, int to, int count, List<(double Square, int Point)> nearest)
    {
        if (to - from <= LeafSize)
        {
            for (int i = from; i < to; i++)
            {
                Offer(point, order[i], count, nearest);
            }

            return;
        }

        int middle = (from + to) / 2;
        double beyond = coordinates[axes[middle]][point] - coordinates[axes[middle]][order[middle]];
        Search(point, beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, count, nearest);
        Offer(point, order[middle], count, nearest);
        if (nearest.Count < count || beyond * beyond <= nearest[^1].Square)
        {
            Search(point, beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, count, nearest);
        }
    }

    private void Offer(int point, int other, int count, List<(double Square, int Point)> nearest)
    {
        double square = SquaredDistance(point, other);
        int place = nearest.Count;
        while (place > 0 && (square < nearest[place - 1].Square
            || (square == nearest[place - 1].Square && Precedes(other, nearest[place - 1].Point))))
        {
            place--;
        }

        if (other != point && place < count)
        {
            nearest.Insert(place, (square, other));
            nearest.RemoveRange(Math.Min(count, nearest.Count), Math.Max(0, nearest.Count - count));
        }
    }

    private bool Precedes(int a, int b)
    {
        foreach (double[] axis in coordinates)
        {
            if (axis[a] != axis[b])
            {
                return axis[a] < axis[b];
            }
        }

        return false;
    }
}
