using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>The sparse matrix L of a penalty Σ |L(m − m₀)|, built row by row.</summary>
/// <param name="cellCount">The number of cells, n.</param>
public sealed class AbsolutePenalty(int cellCount)
{
    private readonly PenaltyRows rows = new(cellCount);
    private readonly List<int> groups = [];

    internal int CellCount => cellCount;

    internal SparseRows Rows
    {
        get
        {
            (int[] starts, int[] cells, double[] weights) = rows.Matrix;
            return new SparseRows(starts, cells[..starts[^1]], weights[..starts[^1]]);
        }
    }

    /// <summary>The first row of each term, and then the number of rows.</summary>
    internal int[] Groups => [.. groups, rows.Count];

    /// <summary>Adds the term |Σ weights[i] · m[cells[i]]|, such as a jump between neighbours. The cells must differ.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="joinsLast">Makes the row a further component of the last term, which is then the length of them all.</param>
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights, bool joinsLast = false)
    {
        rows.Add(cells, weights);
        if (!joinsLast || groups.Count == 0)
        {
            groups.Add(rows.Count - 1);
        }
    }

    /// <summary>A copy with each row of L times a factor.</summary>
    public AbsolutePenalty Scaled(RowFactor factorOf)
    {
        var scaled = new AbsolutePenalty(cellCount);
        scaled.rows.Add(rows, factorOf);
        scaled.groups.AddRange(groups);
        return scaled;
    }
}
