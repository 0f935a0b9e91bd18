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
        Order = PlaceOrder.Shuffled(places);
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
}
