using System.Runtime.InteropServices;

namespace Chi2Plugins;

/// <summary>The sparse matrix L of a penalty ‖L(m − m₀)‖², built row by row.</summary>
/// <param name="cellCount">The number of cells, n.</param>
public sealed class Penalty(int cellCount)
{
    /// <summary>Set while the stabilizer is still tightening its own parameters, so that the solver does not stop early.</summary>
    public bool IsProvisional { get; init; }

    /// <summary>For each cell, the sum of the squares of the rows that hold it alone.</summary>
    internal double[] Diagonal { get; } = new double[cellCount];

    /// <summary>Where each row of several cells ends in <see cref="Cells"/> and <see cref="Weights"/>.</summary>
    internal List<int> RowEnds { get; } = [];

    internal List<int> Cells { get; } = [];

    internal List<double> Weights { get; } = [];

    /// <summary>Adds the term (weight · m[cell])².</summary>
    public void Add(int cell, double weight) => Diagonal[cell] += weight * weight;

    /// <summary>Adds the term (Σ weights[i] · m[cells[i]])², such as a difference between neighbours. The cells must differ.</summary>
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, cells.Length);
        foreach (int cell in cells)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)Diagonal.Length, nameof(cells));
        }

        if (cells.Length == 1)
        {
            Add(cells[0], weights[0]);
        }
        else if (cells.Length > 1)
        {
            // Growing from nothing would leave a large mesh's worth of garbage.
            Cells.EnsureCapacity(3 * Diagonal.Length);
            Weights.EnsureCapacity(3 * Diagonal.Length);
            Cells.AddRange(cells);
            Weights.AddRange(weights);
            RowEnds.Add(Cells.Count);
        }
    }

    /// <summary>Adds another penalty, times a weight.</summary>
    internal void Add(Penalty other, double weight)
    {
        int offset = Cells.Count, rows = RowEnds.Count;
        Cells.AddRange(other.Cells);
        Weights.AddRange(other.Weights);
        RowEnds.AddRange(other.RowEnds);
        foreach (ref double entry in CollectionsMarshal.AsSpan(Weights)[offset..])
        {
            entry *= Math.Sqrt(weight);
        }

        foreach (ref int end in CollectionsMarshal.AsSpan(RowEnds)[rows..])
        {
            end += offset;
        }

        for (int cell = 0; cell < Diagonal.Length; cell++)
        {
            Diagonal[cell] += weight * other.Diagonal[cell];
        }
    }
}
