namespace Chi2Plugins;

/// <summary>An operator that stores only its non-zero entries.</summary>
public sealed class SparseOperator : ILinearOperator
{
    private readonly int[] starts;
    private readonly (int Row, double Value)[] entries;

    /// <summary>Creates an operator from entries in any order, counted from 0. Entries in the same place add up.</summary>
    public SparseOperator(int rows, int columns, IReadOnlyCollection<(int Row, int Column, double Value)> entries)
    {
        (Rows, Columns) = (rows, columns);
        (starts, this.entries) = (new int[columns + 1], new (int, double)[entries.Count]);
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

        int[] next = [.. starts];
        foreach ((int row, int column, double value) in entries)
        {
            this.entries[next[column]++] = (row, value);
        }
    }

    /// <inheritdoc/>
    public int Rows { get; }

    /// <inheritdoc/>
    public int Columns { get; }

    /// <inheritdoc/>
    public bool HasEntries => true;

    /// <inheritdoc/>
    public void Apply(double[] model, double[] data)
    {
        Array.Clear(data);
        for (int column = 0; column < Columns; column++)
        {
            AddColumn(column, model[column], data);
        }
    }

    /// <inheritdoc/>
    public void ApplyTransposed(double[] data, double[] model)
    {
        for (int column = 0; column < Columns; column++)
        {
            model[column] = 0;
            foreach ((int row, double value) in Column(column))
            {
                model[column] += value * data[row];
            }
        }
    }

    /// <inheritdoc/>
    public void CopyColumn(int column, Span<double> destination)
    {
        destination.Clear();
        AddColumn(column, 1, destination);
    }

    private ReadOnlySpan<(int Row, double Value)> Column(int column) => entries.AsSpan(starts[column]..starts[column + 1]);

    private void AddColumn(int column, double factor, Span<double> data)
    {
        foreach ((int row, double value) in Column(column))
        {
            data[row] += factor * value;
        }
    }
}
