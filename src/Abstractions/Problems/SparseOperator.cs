using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>An operator that stores only its non-zero entries.</summary>
public sealed class SparseOperator : ILinearOperator
{
    /// <summary>The transpose: one row for each cell.</summary>
    private readonly PackedRows responses;

    /// <summary>Creates an operator from entries in any order, counted from 0. Entries in the same place add up.</summary>
    public SparseOperator(int rows, int columns, IReadOnlyCollection<(int Row, int Column, double Value)> entries)
    {
        (Rows, Columns) = (rows, columns);
        var starts = new int[columns + 1];
        foreach ((int row, int column, _) in entries)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)rows, nameof(entries));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)columns, nameof(entries));
            starts[column + 1]++;
        }

        for (int column = 0; column < columns; column++)
        {
            starts[column + 1] += starts[column];
        }

        var byCell = new SparseRows(starts, new int[starts[^1]], new double[starts[^1]]);
        int[] next = [.. starts];
        foreach ((int row, int column, double value) in entries)
        {
            int slot = next[column]++;
            (byCell.Columns[slot], byCell.Values[slot]) = (row, value);
        }

        responses = new PackedRows(byCell, rows);
    }

    /// <inheritdoc/>
    public int Rows { get; }

    /// <inheritdoc/>
    public int Columns { get; }

    /// <inheritdoc/>
    public bool HasEntries => true;

    /// <inheritdoc/>
    public void Apply(double[] model, double[] data) => responses.TransposedTimes(model, data);

    /// <inheritdoc/>
    public void ApplyTransposed(double[] data, double[] model) => responses.Times(data, model);

    /// <inheritdoc/>
    public void CopyColumn(int column, Span<double> destination) => responses.CopyRow(column, destination);
}
