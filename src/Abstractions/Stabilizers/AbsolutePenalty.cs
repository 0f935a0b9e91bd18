using System.Runtime.InteropServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>The sparse matrix L of a penalty Σ |L(m − m₀)|, built row by row.</summary>
/// <param name="cellCount">The number of cells, n.</param>
public sealed class AbsolutePenalty(int cellCount)
{
    private readonly List<int> starts = [0], cells = [], groups = [];
    private readonly List<double> weights = [];

    internal int CellCount => cellCount;

    internal SparseRows Rows => new([.. starts], [.. cells], [.. weights]);

    /// <summary>The first row of each term, and then the number of rows.</summary>
    internal int[] Groups => [.. groups, starts.Count - 1];

    /// <summary>Adds the term |Σ weights[i] · m[cells[i]]|, such as a jump between neighbours. The cells must differ.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="joinsLast">Makes the row a further component of the last term, which is then the length of them all.</param>
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights, bool joinsLast = false)
    {
        Penalty.CheckRow(cells, weights, cellCount);
        if (!joinsLast || groups.Count == 0)
        {
            groups.Add(starts.Count - 1);
        }

        this.cells.AddRange(cells);
        this.weights.AddRange(weights);
        starts.Add(this.cells.Count);
    }

    /// <summary>Multiplies each row by a factor, which is given the rows as they were.</summary>
    internal void Scale(Func<SparseRows, int, double> factorOf)
    {
        SparseRows rows = Rows;
        for (int row = 0; row < rows.Count; row++)
        {
            Vectors.Scale(CollectionsMarshal.AsSpan(weights)[starts[row]..starts[row + 1]], factorOf(rows, row));
        }
    }
}
