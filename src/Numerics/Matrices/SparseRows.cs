using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>A sparse matrix in compressed rows. A column may appear in a row more than once; its values then add up.</summary>
/// <param name="Starts">Where each row starts, and then where the last one ends.</param>
/// <param name="Columns">The column of each entry.</param>
/// <param name="Values">The value of each entry.</param>
internal sealed record SparseRows(int[] Starts, int[] Columns, double[] Values)
{
    /// <summary>Gives the entries of one row, in any order, to <paramref name="add"/> as column and value.</summary>
    public delegate void RowSource(int row, Action<int, double> add);

    public int Count => Starts.Length - 1;

    /// <summary>Builds a matrix row by row, with one entry for each column of a row.</summary>
    public static SparseRows Build(int rowCount, int columnCount, RowSource source)
    {
        int[] starts = new int[rowCount + 1], latest = new int[columnCount];
        Array.Fill(latest, -1);
        List<int> columns = [];
        List<double> values = [];
        int rowStart = 0;
        void Add(int column, double value)
        {
            if (latest[column] >= rowStart)
            {
                values[latest[column]] += value;
                return;
            }

            latest[column] = columns.Count;
            columns.Add(column);
            values.Add(value);
        }

        Action<int, double> add = Add;
        for (int row = 0; row < rowCount; row++)
        {
            source(row, add);
            starts[row + 1] = rowStart = columns.Count;
        }

        return new SparseRows(starts, [.. columns], [.. values]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, double[] vector)
    {
        (int[] columns, double[] values) = (Columns, Values);
        double sum = 0;
        for (int k = Starts[row], end = Starts[row + 1]; k < end; k++)
        {
            sum += values[k] * vector[columns[k]];
        }

        return sum;
    }

    public double[] Times(double[] vector)
    {
        var product = new double[Count];
        Times(vector, product);
        return product;
    }

    /// <summary>Adds the transpose times a vector to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedTimes(double[] vector, double[] sum)
    {
        (int[] columns, double[] values) = (Columns, Values);
        for (int row = 0; row < Count; row++)
        {
            double factor = vector[row];
            for (int k = Starts[row], end = Starts[row + 1]; k < end; k++)
            {
                sum[columns[k]] += factor * values[k];
            }
        }
    }

    public void Times(double[] vector, double[] product) =>
        Threads.Split(Count, 4.0 * Starts[^1], [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                product[row] = Dot(row, vector);
            }
        });

    /// <summary>The rows are counted and then filled, so that each thread can write its own in place.</summary>
    public SparseRows Times(SparseRows right, int columnCount)
    {
        double work = 4.0 * Starts[^1] * right.Starts[^1] / Math.Max(1, right.Count);
        var counted = new SparseRows(new int[Count + 1], [], []);
        Threads.Split(Count, work, (from, to) => Multiply(right, columnCount, from..to, counted));
        for (int row = 0; row < Count; row++)
        {
            counted.Starts[row + 1] += counted.Starts[row];
        }

        var product = new SparseRows(counted.Starts, new int[counted.Starts[^1]], new double[counted.Starts[^1]]);
        Threads.Split(product.Values.Length == 0 ? 0 : Count, work, (from, to) => Multiply(right, columnCount, from..to, product));
        return product;
    }

    public SparseRows Transpose(int columnCount)
    {
        var result = new SparseRows(new int[columnCount + 1], new int[Columns.Length], new double[Values.Length]);
        foreach (int column in Columns)
        {
            result.Starts[column + 1]++;
        }

        for (int column = 0; column < columnCount; column++)
        {
            result.Starts[column + 1] += result.Starts[column];
        }

        int[] next = [.. result.Starts];
        for (int row = 0; row < Count; row++)
        {
            for (int k = Starts[row]; k < Starts[row + 1]; k++)
            {
                int slot = next[Columns[k]]++;
                (result.Columns[slot], result.Values[slot]) = (row, Values[k]);
            }
        }

        return result;
    }

    /// <summary>The diagonal of a square matrix.</summary>
    public double[] Diagonal()
    {
        var diagonal = new double[Count];
        for (int row = 0; row < Count; row++)
        {
            for (int k = Starts[row]; k < Starts[row + 1]; k++)
            {
                diagonal[row] += Columns[k] == row ? Values[k] : 0;
            }
        }

        return diagonal;
    }

    /// <summary>Fills some rows of a product; or if that has no room yet, puts their lengths where their ends will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(SparseRows right, int columnCount, Range rows, SparseRows product)
    {
        (int[] starts, int[] columns, double[] values) = right;
        (int[] slots, bool isCounting, int next) = (new int[columnCount], product.Values.Length == 0, 0);
        Array.Fill(slots, -1);
        for (int row = rows.Start.Value; row < rows.End.Value; row++)
        {
            int first = next = isCounting ? next : product.Starts[row];
            for (int k = Starts[row]; k < Starts[row + 1]; k++)
            {
                double factor = Values[k];
                for (int j = starts[Columns[k]], end = starts[Columns[k] + 1]; j < end; j++)
                {
                    ref int slot = ref slots[columns[j]];
                    slot = slot < first ? next++ : slot;
                    if (!isCounting)
                    {
                        product.Columns[slot] = columns[j];
                        product.Values[slot] += factor * values[j];
                    }
                }
            }

            if (isCounting)
            {
                product.Starts[row + 1] = next - first;
            }
        }
    }
}
