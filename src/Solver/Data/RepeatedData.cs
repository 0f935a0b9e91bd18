namespace Chi2Plugins.Solver;

/// <summary>
/// Finds data that were given more than once. Copies share their error, so taken for new readings they would make the noise seem small.
/// </summary>
internal static class RepeatedData
{
    /// <summary>
    /// Each copy, with the datum that it repeats. If any two data with the same row differ, the readings are true replicates, which
    /// agree only by chance, and there are no copies.
    /// </summary>
    public static (int Copy, int Original)[] Find(ILinearOperator forward, double[] data)
    {
        if (data.Distinct().Count() == data.Length)
        {
            return [];
        }

        // Only equal rows respond alike to a random model, but for the rounding of the product.
        var random = new Random(1);
        double[] model = [.. Enumerable.Range(0, forward.Columns).Select(_ => random.NextDouble() - 0.5)];
        double[] response = new double[data.Length];
        forward.Apply(model, response);
        int[] order = [.. Enumerable.Range(0, data.Length).OrderBy(row => response[row])];
        List<(int Copy, int Original)> copies = [];
        int original = order[0];
        foreach (int row in order.Skip(1))
        {
            if (response[row] - response[original] >= 1e-12 * Math.Abs(response[row]))
            {
                original = row;
            }
            else
            {
                copies.Add((row, original));
            }
        }

        return copies.TrueForAll(pair => data[pair.Copy] == data[pair.Original]) ? [.. copies] : [];
    }
}
