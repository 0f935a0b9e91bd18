namespace Chi2Plugins.Numerics;

/// <summary>A dense matrix stored row after row.</summary>
/// <param name="rows">The number of rows.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="zeroed">False saves the clearing of a matrix whose every entry will be written.</param>
internal sealed class RowMatrix(int rows, int columns, bool zeroed = true)
{
    public int Rows => rows;

    public int Columns => columns;

    public double[] Entries { get; } = zeroed
        ? new double[checked(rows * columns)]
        : GC.AllocateUninitializedArray<double>(checked(rows * columns));

    public Span<double> this[int row] => Entries.AsSpan(row * columns, columns);

    /// <summary>The dot product of each row with a vector.</summary>
    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            product[i] = Vectors.Dot(this[i], vector);
        }

        return product;
    }

    /// <summary>The sum of the rows, each times its coefficient.</summary>
    public double[] Combine(ReadOnlySpan<double> coefficients)
    {
        var sum = new double[columns];
        for (int i = 0; i < rows; i++)
        {
            Vectors.AddScaled(sum, coefficients[i], this[i]);
        }

        return sum;
    }

    public RowMatrix Transpose()
    {
        const int Tile = 16;
        var result = new RowMatrix(columns, rows, zeroed: false);
        for (int start = 0; start < rows; start += Tile)
        {
            int end = Math.Min(rows, start + Tile);
            for (int j = 0; j < columns; j++)
            {
                for (int i = start; i < end; i++)
                {
                    result.Entries[(j * rows) + i] = Entries[(i * columns) + j];
                }
            }
        }

        return result;
    }

    /// <summary>A copy of some of the rows.</summary>
    public RowMatrix Select(ReadOnlySpan<int> chosen)
    {
        var result = new RowMatrix(chosen.Length, columns, zeroed: false);
        for (int i = 0; i < chosen.Length; i++)
        {
            this[chosen[i]].CopyTo(result[i]);
        }

        return result;
    }
}
