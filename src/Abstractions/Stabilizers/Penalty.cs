using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>The sparse matrix L of a penalty ‖L(m − m₀)‖², built row by row.</summary>
/// <param name="cellCount">The number of cells, n.</param>
public sealed class Penalty(int cellCount)
{
    private readonly List<int> starts = [0];
    private int[] cells = [];
    private double[] weights = [];

    /// <summary>Set while the stabilizer is still tightening its own parameters, so that the solver does not stop early.</summary>
    public bool IsProvisional { get; init; }

    /// <summary>For each cell, the sum of the squares of the rows that hold it alone.</summary>
    internal double[] Diagonal { get; } = new double[cellCount];

    /// <summary>The rows of several cells. Their entries may be followed by unused room.</summary>
    internal SparseRows Rows => new([.. starts], cells, weights);

    /// <summary>Adds the term (weight · m[cell])².</summary>
    public void Add(int cell, double weight) => Diagonal[cell] += weight * weight;

    /// <summary>Adds the term (Σ weights[i] · m[cells[i]])², such as a difference between neighbours. The cells must differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights)
    {
        CheckRow(cells, weights, Diagonal.Length);
        if (cells.Length == 1)
        {
            Add(cells[0], weights[0]);
        }
        else if (cells.Length > 1)
        {
            int start = Reserve(cells.Length);
            for (int i = 0; i < cells.Length; i++)
            {
                (this.cells[start + i], this.weights[start + i]) = (cells[i], weights[i]);
            }

            starts.Add(start + cells.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void CheckRow(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights, int cellCount)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, cells.Length);
        foreach (int cell in cells)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)cellCount, nameof(cells));
        }
    }

    /// <summary>
    /// Adds another penalty, with a factor on each cell's part of L. A row of several takes the mean of its ends' factors.
    /// </summary>
    internal void Add(Penalty other, Func<int, double> factorOf) =>
        Add(other, factorOf, row => (factorOf(other.cells[other.starts[row]]) + factorOf(other.cells[other.starts[row + 1] - 1])) / 2);

    /// <summary>Adds another penalty, with a factor on each cell's own terms, and on each of its <see cref="Rows"/>.</summary>
    internal void Add(Penalty other, Func<int, double> factorOf, Func<int, double> factorOfRow)
    {
        for (int row = 0; row < other.starts.Count - 1; row++)
        {
            (int from, int to, double factor) = (other.starts[row], other.starts[row + 1], factorOfRow(row));
            int place = Reserve(to - from);
            for (int k = from; k < to; k++, place++)
            {
                (cells[place], weights[place]) = (other.cells[k], factor * other.weights[k]);
            }

            starts.Add(place);
        }

        for (int cell = 0; cell < Diagonal.Length; cell++)
        {
            Diagonal[cell] += factorOf(cell) * factorOf(cell) * other.Diagonal[cell];
        }
    }

    /// <summary>Makes room for a row, and gives its start. Growing from nothing would leave a large mesh's worth of garbage.</summary>
    private int Reserve(int length)
    {
        int start = starts[^1];
        if (start + length > cells.Length)
        {
            int size = Math.Max(2 * (start + length), 6 * Diagonal.Length);
            (int[] oldCells, double[] oldWeights) = (cells, weights);
            (cells, weights) = (GC.AllocateUninitializedArray<int>(size), GC.AllocateUninitializedArray<double>(size));
            oldCells.AsSpan(0, start).CopyTo(cells);
            oldWeights.AsSpan(0, start).CopyTo(weights);
            starts.EnsureCapacity((size / 2) + 1);
        }

        return start;
    }
}
