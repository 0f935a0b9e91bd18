global using Entry = (int Row, int Column, double Value);

namespace Chi2Plugins.Formats;

/// <summary>An array in a file, whose values are read on demand. Every fault in the file is an <see cref="InputException"/>.</summary>
public sealed class StoredArray
{
    private readonly FileInfo file;
    private readonly Func<double[]>? readDense;
    private readonly Func<List<Entry>>? readSparse;

    /// <summary>Describes an array with one of two readers: of all its values with the first index fastest, or of its entries.</summary>
    internal StoredArray(FileInfo file, string name, long[] shape, Func<double[]>? readDense, Func<List<Entry>>? readSparse = null)
    {
        (this.file, Name, this.readDense, this.readSparse) = (file, name, readDense, readSparse);
        Shape = [.. shape.Select((length, axis) => Limits.Dimension(file, length, axis == 0 ? "rows" : "columns"))];
    }

    /// <summary>The name of the variable; empty in a format that has no names.</summary>
    public string Name { get; }

    /// <summary>The length of each dimension, rows first.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>Whether the array has some dimensions, leaving aside those of length 1, so that a row and a column are alike.</summary>
    public bool HasShape(params IEnumerable<int> shape) =>
        Shape.Where(length => length != 1).SequenceEqual(shape.Where(length => length != 1));

    /// <summary>Reads all the values, which must be finite, with the first index fastest.</summary>
    public double[] ReadValues()
    {
        double[] values = ReadAnyValues();
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        return bad < 0 ? values : throw NotFinite(bad % Math.Max(1, Rows), bad / Math.Max(1, Rows));
    }

    /// <summary>Reads a matrix, which stays sparse if it is stored so.</summary>
    public ILinearOperator ReadOperator()
    {
        if (Shape is not [> 0 and int rows, > 0 and int columns])
        {
            throw new InputException($"{file}: {this} is not a matrix. Give one row for each datum and one column for each unknown.");
        }

        // The limit allows half of the memory, so half the solver's need for each unknown stands for all of it.
        int bytesPerColumn = MemoryBudget.SolverBytesPerCell / 2;
        Limits.CheckMemory(file, columns, bytesPerColumn, "columns");
        Limits.CheckMemory(file, rows, bytesPerColumn / 4, "rows");
        if (readSparse is not null)
        {
            return new SparseOperator(rows, columns, ReadEntries());
        }

        double[] values = ReadValues();
        var matrix = new MatrixOperator(rows, columns);
        for (int column = 0; column < columns; column++)
        {
            values.AsSpan(column * rows, rows).CopyTo(matrix.Column(column));
        }

        return matrix;
    }

    /// <summary>Reads the entries of a matrix that are not zero, counted from 0 and in any order. Those in the same place add up.</summary>
    public IReadOnlyCollection<(int Row, int Column, double Value)> ReadEntries()
    {
        List<Entry> entries = readSparse?.Invoke()
            ?? [.. ReadValues().Select((value, k) => (k % Rows, k / Rows, value)).Where(entry => entry.value != 0)];
        int bad = entries.FindIndex(entry => !double.IsFinite(entry.Value));
        return bad < 0 ? entries : throw NotFinite(entries[bad].Row, entries[bad].Column);
    }

    /// <summary>The name and the shape, for messages.</summary>
    public override string ToString() => $"{(Name.Length == 0 ? "the array" : Name)} ({string.Join(" × ", Shape.DefaultIfEmpty(1))})";

    /// <summary>The number of values in an array of some shape, if they fit in memory.</summary>
    internal static int CountValues(FileInfo file, IEnumerable<long> shape)
    {
        long count = (long)shape.Aggregate(1.0, (product, length) => product * length);
        Limits.CheckMemory(file, count, sizeof(double), "values");
        return (int)count;
    }

    /// <summary>As <see cref="ReadValues"/>, but NaN and infinities are let through.</summary>
    internal double[] ReadAnyValues()
    {
        if (readSparse is null)
        {
            return readDense!();
        }

        double[] values = new double[CountValues(file, [Rows, Shape[1]])];
        readSparse().ForEach(entry => values[entry.Row + (entry.Column * Rows)] += entry.Value);
        return values;
    }

    private int Rows => Shape is [int rows, ..] ? rows : 1;

    private InputException NotFinite(int row, int column) =>
        new($"{file}: {this} holds NaN or infinity in row {row + 1}, column {column + 1}, counting from 1. Give finite numbers.");
}
