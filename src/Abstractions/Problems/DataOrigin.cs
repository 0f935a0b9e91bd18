namespace Chi2Plugins;

/// <summary>What joins some stations back to their file.</summary>
/// <param name="Rows">The place of each among the file's rows of data, from 0.</param>
/// <param name="Labels">The name of each, where the file has a column of them.</param>
public sealed record DataOrigin(int[] Rows, string[]? Labels = null)
{
    internal DataOrigin Keep(int[] kept) =>
        new(Array.ConvertAll(kept, i => Rows[i]), Labels is null ? null : [.. kept.Select(i => Labels[i])]);
}
