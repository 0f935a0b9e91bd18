namespace Chi2Plugins.Solver;

/// <summary>Orders data by their places.</summary>
public static class PlaceOrder
{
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
