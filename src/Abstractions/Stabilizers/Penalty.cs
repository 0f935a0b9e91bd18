using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>The sparse matrix L of a penalty ‖L(m − m₀)‖², built row by row.</summary>
/// <param name="cellCount">The number of cells, n.</param>
public sealed class Penalty(int cellCount)
{
    private readonly PenaltyRows rows = new(cellCount);

    /// <summary>Set while the stabilizer is still tightening its own parameters, so that the solver does not stop early.</summary>
    public bool IsProvisional { get; init; }

    /// <summary>For each cell, the sum of the squares of the rows that hold it alone.</summary>
    internal double[] Diagonal { get; } = new double[cellCount];

    /// <summary>The rows of several cells. Their entries may be followed by unused room.</summary>
    internal SparseRows Rows => rows.Matrix;

    /// <summary>Adds the term (weight · m[cell])².</summary>
    public void Add(int cell, double weight) => Diagonal[cell] += weight * weight;

    /// <summary>Adds the term (Σ weights[i] · m[cells[i]])², such as a difference between neighbours. The cells must differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, cells.Length);
        if (cells.Length == 1)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cells[0], (uint)cellCount, nameof(cells));
            Add(cells[0], weights[0]);
        }
        else if (cells.Length > 1)
        {
            rows.Add(cells, weights);
        }
    }

    /// <summary>A copy with each row of L times a factor. The rows that hold one cell alone count as one.</summary>
    public Penalty Scaled(RowFactor factorOf)
    {
        var scaled = new Penalty(cellCount) { IsProvisional = IsProvisional };
        scaled.Add(this, factorOf);
        return scaled;
    }

    internal void Add(Penalty other, RowFactor factorOf)
    {
        rows.Add(other.rows, factorOf);
        for (int cell = 0; cell < cellCount; cell++)
        {
            double factor = factorOf([cell], [Math.Sqrt(other.Diagonal[cell])]);
            Diagonal[cell] += factor * factor * other.Diagonal[cell];
        }
    }
}
