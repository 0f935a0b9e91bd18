using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>Gives a factor for one row of L, from its cells and their weights.</summary>
public delegate double RowFactor(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights);

/// <summary>The rows of a penalty's matrix L, as they are added.</summary>
/// <param name="cellCount">The number of cells, n.</param>
internal sealed class PenaltyRows(int cellCount)
{
    /// <summary>Room for a difference along each of three axes. Growing from nothing would leave a large mesh's worth of garbage.</summary>
    private const int UsualEntriesPerCell = 6;

    private readonly List<int> starts = [0];
    private int[] columns = [];
    private double[] values = [];

    public int Count => starts.Count - 1;

    /// <summary>The matrix so far. Its entries may be followed by unused room.</summary>
    public SparseRows Matrix => new([.. starts], columns, values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights, double factor = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, cells.Length);
        int start = starts[^1];
        Reserve(start + cells.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cells[i], (uint)cellCount, nameof(cells));
            columns[start + i] = cells[i];
            values[start + i] = factor * weights[i];
        }

        starts.Add(start + cells.Length);
    }

    /// <summary>Adds the rows of another matrix, each times its factor.</summary>
    public void Add(PenaltyRows other, RowFactor factorOf)
    {
        for (int row = 0; row < other.Count; row++)
        {
            Range entries = other.starts[row]..other.starts[row + 1];
            ReadOnlySpan<int> cells = other.columns.AsSpan(entries);
            ReadOnlySpan<double> weights = other.values.AsSpan(entries);
            Add(cells, weights, factorOf(cells, weights));
        }
    }

    private void Reserve(int entries)
    {
        if (entries > columns.Length)
        {
            int size = Math.Max(2 * entries, UsualEntriesPerCell * cellCount);
            columns = Grown(columns, size);
            values = Grown(values, size);
            starts.EnsureCapacity((size / 2) + 1);
        }
    }

    private T[] Grown<T>(T[] entries, int size)
    {
        T[] grown = GC.AllocateUninitializedArray<T>(size);
        entries.AsSpan(0, starts[^1]).CopyTo(grown);
        return grown;
    }
}
