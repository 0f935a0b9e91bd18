using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>An order of some places, and for each the nearest ones before it, which stand for all before it (Vecchia 1988).</summary>
/// <remarks>The order is random, so that early places lie far apart and carry the long wavelengths (Guinness 2018).</remarks>
internal sealed class VecchiaOrder
{
    private const int Neighbours = 20;

    private static readonly ConditionalWeakTable<double[][], VecchiaOrder> Known = [];

    private VecchiaOrder(double[][] places)
    {
        Order = Shuffled(places);
        Earlier = new int[Order.Length][];

        // Each batch doubles the places, so at least half of those in its tree come before any that asks for its neighbours.
        int from = 0;
        while (from < Order.Length)
        {
            int to = Math.Min(Order.Length, Math.Max(2 * Neighbours, 2 * from));
            FindEarlier(places, from, to);
            from = to;
        }
    }

    public int[] Order { get; }

    /// <summary>For each place, the nearest of those that come before it in the order.</summary>
    public int[][] Earlier { get; }

    public static VecchiaOrder Of(double[][] places) => Known.GetValue(places, _ => new VecchiaOrder(places));

    /// <summary>A random order that depends neither on the order in the file, nor much on how the places were rounded.</summary>
    public static int[] Shuffled(double[][] places)
    {
        const int Bins = 1000;
        var keys = new ulong[places[0].Length];
        foreach (double[] axis in places)
        {
            double least = axis.Min();
            double range = Math.Max(axis.Max() - least, double.Epsilon);
            for (int place = 0; place < keys.Length; place++)
            {
                ulong bin = (ulong)Math.Round(Bins * ((axis[place] - least) / range));
                keys[place] = Scramble(keys[place] + 1 + bin);
            }
        }

        // Places in one bin have the same key, and are told apart by their coordinates.
        IOrderedEnumerable<int> sorted = Enumerable.Range(0, keys.Length).OrderBy(place => keys[place]);
        foreach (double[] axis in places)
        {
            sorted = sorted.ThenBy(place => axis[place]);
        }

        return [.. sorted];
    }

    /// <summary>Fills <see cref="Earlier"/> for a stretch of the order. Of twice the neighbours wanted, enough come earlier.</summary>
    private void FindEarlier(double[][] places, int from, int to)
    {
        int[] known = Order[..to];
        var tree = new NearestPoints(Array.ConvertAll(places, axis => axis.Gather(known)));
        Threads.Each(to - from, 3e3 * (to - from), offset =>
        {
            int rank = from + offset;
            IEnumerable<int> nearest = tree.Around(rank, 2 * Neighbours).Where(other => other < rank).Take(Neighbours);
            Earlier[known[rank]] = [.. nearest.Select(other => known[other])];
        });
    }

    /// <summary>Fibonacci hashing: multiplies by 2⁶⁴ over the golden ratio, and folds the high bits down, twice.</summary>
    private static ulong Scramble(ulong key)
    {
        for (int round = 0; round < 2; round++)
        {
            key *= 0x9E3779B97F4A7C15;
            key ^= key >> 29;
        }

        return key;
    }
}
