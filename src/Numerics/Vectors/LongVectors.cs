namespace Chi2Plugins.Numerics;

/// <summary>Products with a list of long vectors, in tiles that stay in the cache. They do not depend on the number of cores.</summary>
internal static class LongVectors
{
    private const int Tile = 2048;

    /// <summary>How many entries of a basis the cache keeps between the two passes over them.</summary>
    private const int CachedEntries = 1 << 19;

    /// <summary>The dot product of each of a list with a vector.</summary>
    public static double[] Dots(IReadOnlyList<double[]> list, double[] vector)
    {
        double[] sums = new double[list.Count];
        Threads.Split(list.Count, Work(list, vector), (first, end) =>
        {
            for (int from = 0; from < vector.Length; from += Tile)
            {
                for (int k = first; k < end; k++)
                {
                    sums[k] += Vectors.Dot(TileAt(vector, from), list[k].AsSpan(from));
                }
            }
        });
        return sums;
    }

    /// <summary>Adds each of a list, times its factor, to a sum.</summary>
    public static void AddCombination(double[] sum, double[] factors, IReadOnlyList<double[]> list) =>
        Threads.Split((sum.Length + Tile - 1) / Tile, Work(list, sum), (first, end) =>
        {
            for (int from = first * Tile; from < end * Tile; from += Tile)
            {
                for (int k = 0; k < list.Count; k++)
                {
                    Vectors.AddScaled(TileAt(sum, from), factors[k], list[k].AsSpan(from));
                }
            }
        });

    /// <summary>Removes from a vector its parts along orthonormal vectors, a group of them at a time.</summary>
    public static void Orthogonalize(double[] vector, List<double[]> basis)
    {
        foreach (double[][] group in basis.Chunk(2 * Math.Max(2, CachedEntries / 2 / vector.Length)))
        {
            AddCombination(vector, Vectors.Scaled(Dots(group, vector), -1), group);
        }
    }

    private static Span<double> TileAt(double[] vector, int from) => vector.AsSpan(from, Math.Min(Tile, vector.Length - from));

    private static double Work(IReadOnlyList<double[]> list, double[] vector) => 6.0 * list.Count * vector.Length;
}
