using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>An operator that stores all its entries, with vectorized and threaded products.</summary>
public sealed class MatrixOperator : ILinearOperator, IPricedOperator
{
    private const int EntriesPerMiB = (1 << 20) / sizeof(double);

    private readonly double[] entries;

    /// <summary>Creates an operator of zeros, to be filled through <see cref="Column"/>.</summary>
    /// <exception cref="InputException">The matrix would not fit in memory.</exception>
    public MatrixOperator(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        long count = (long)rows * columns, most = Math.Min(Array.MaxLength, MemoryBudget.Bytes / sizeof(double));
        if (count > most)
        {
            throw new InputException(
                $"A matrix of {rows} data by {columns} cells needs {(count / EntriesPerMiB) + 1} MiB, too much to hold in the "
                + $"{most / EntriesPerMiB} MiB allowed. Use fewer data or cells.");
        }

        entries = new double[count];
    }

    /// <inheritdoc/>
    public int Rows { get; }

    /// <inheritdoc/>
    public int Columns { get; }

    /// <inheritdoc/>
    public bool HasEntries => true;

    (double Bytes, double Work) IPricedOperator.Cost => (8.0 * entries.Length, 8.0 * entries.Length);

    /// <summary>Creates an operator from a function of row and column, which is called from several threads.</summary>
    public static MatrixOperator Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new MatrixOperator(rows, columns);
        Threads.Split(columns, 20.0 * rows * columns, (from, to) =>
        {
            for (int column = from; column < to; column++)
            {
                Span<double> target = matrix.Column(column);
                for (int row = 0; row < rows; row++)
                {
                    target[row] = entry(row, column);
                }
            }
        });
        return matrix;
    }

    /// <summary>The response of one cell, which may be written to until the operator is handed to the host.</summary>
    public Span<double> Column(int column) => entries.AsSpan(column * Rows, Rows);

    /// <inheritdoc/>
    public void CopyColumn(int column, Span<double> destination) => Column(column).CopyTo(destination);

    /// <inheritdoc/>
    public void Apply(double[] model, double[] data) => Threads.Split((Rows + 7) / 8, 2.0 * entries.Length, (from, to) =>
    {
        // Threads take whole groups of eight rows, so that rounding does not depend on how many there are.
        Range rows = Math.Min(Rows, 8 * from)..Math.Min(Rows, 8 * to);
        Span<double> part = data.AsSpan(rows);
        part.Clear();
        for (int column = 0; column < Columns; column++)
        {
            if (model[column] != 0)
            {
                Vectors.AddScaled(part, model[column], Column(column)[rows]);
            }
        }
    });

    /// <inheritdoc/>
    public void ApplyTransposed(double[] data, double[] model) => Threads.Split(Columns, 2.0 * entries.Length, (from, to) =>
    {
        for (int column = from; column < to; column++)
        {
            model[column] = Vectors.Dot(Column(column), data);
        }
    });

    /// <inheritdoc/>
    public void ApplyTransposed(double[] data, double[] model, int[] cells) =>
        Threads.Split(cells.Length, 2.0 * Rows * cells.Length, (from, to) =>
    {
        foreach (int column in cells.AsSpan(from..to))
        {
            model[column] = Vectors.Dot(Column(column), data);
        }
    });
}
