using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>An order of some places, and for each the nearest ones before it, which stand for all of those (Vecchia 1988).</summary>
/// <remarks>The order is random, so that early places lie far apart and carry the long wavelengths (Guinness 2018).</remarks>
internal sealed class VecchiaOrder
{
    private const int Neighbours = 20;

    private static readonly ConditionalWeakTable<double[][], VecchiaOrder> Known = [];

    private VecchiaOrder(double[][] places)
    {
        Order = Shuffled(places);
        int[][] earlier = Earlier = new int[Order.Length][];
        for (int from = 0, to; from < Order.Length; from = to)
        {
            // At least half of a tree's places come before any that asks it, so the nearest few hold enough of those.
            to = Math.Min(Order.Length, Math.Max(2 * Neighbours, 2 * from));
            (int first, int[] known) = (from, Order[..to]);
            var tree = new NearestPoints(Array.ConvertAll(places, axis => axis.Gather(known)));
            Threads.Each(to - from, 3e3 * (to - from), offset => earlier[known[first + offset]] =
                [.. tree.Around(first + offset, 2 * Neighbours).Where(rank => rank < first + offset).Take(Neighbours)
                    .Select(rank => known[rank])]);
        }
    }

    public int[] Order { get; }

    public int[][] Earlier { get; }

    public static VecchiaOrder Of(double[][] places) => Known.GetValue(places, _ => new VecchiaOrder(places));

    /// <summary>A random order that depends neither on the order in the file, nor much on how the places were rounded.</summary>
    public static int[] Shuffled(double[][] places)
    {
        const int Bins = 1000;
        var keys = new ulong[places[0].Length];
        foreach (double[] axis in places)
        {
            (double least, double range) = (axis.Min(), Math.Max(axis.Max() - axis.Min(), double.Epsilon));
            keys = [.. keys.Zip(axis, (key, place) => Scramble(key + 1 + (ulong)Math.Round(Bins * ((place - least) / range))))];
        }

        return [.. places.Aggregate(
            Enumerable.Range(0, keys.Length).OrderBy(place => keys[place]), (sorted, axis) => sorted.ThenBy(place => axis[place]))];
    }

    /// <summary>Multiplies by 2⁶⁴ over the golden ratio, and folds the high bits down, twice.</summary>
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
