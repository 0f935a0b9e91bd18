namespace Chi2Plugins.Solver;

/// <summary>
/// Finds data that were given more than once. Copies share their error, so taken for new readings they would make the noise seem small.
/// </summary>
public static class RepeatedData
{
    /// <summary>The data that only copy others, to which the solver gives no weight.</summary>
    public static int[] Copies(Problem problem) => [.. In(problem).Select(repeat => repeat.Copy)];

    /// <summary>Each copy with the datum that it repeats, after a finding if there are any.</summary>
    internal static (int Copy, int Original)[] Report(Problem problem)
    {
        (int Copy, int Original)[] repeats = In(problem);
        if (repeats.Length > 0)
        {
            Finding.Raise(
                "repeated-data",
                $"{repeats.Length} of {problem.Data.Values.Length} data repeat others to the last digit, and were counted once.");
        }

        return repeats;
    }

    /// <summary>Stated errors are taken at their word, so copies are sought only where there are none.</summary>
    private static (int Copy, int Original)[] In(Problem problem) =>
        problem.Errors.AreStated ? [] : Find(problem.Forward.Operator, problem.Data.Values);

    /// <summary>
    /// Each copy, with the datum that it repeats. If any two data with the same row differ, the readings are true replicates, which
    /// agree only by chance, and there are no copies.
    /// </summary>
    private static (int Copy, int Original)[] Find(ILinearOperator forward, double[] data)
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
