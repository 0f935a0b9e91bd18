using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>A sparse matrix for quick products. Where its entries come in runs, as a blur's do, they are packed four to a vector.</summary>
/// <remarks>Products may run on several threads at once, and do not depend on the number of cores.</remarks>
internal sealed unsafe class PackedRows
{
    private const int Lanes = 4;

    private readonly int[] starts, columns;
    private readonly double[] values;
    private readonly int columnCount;

    /// <summary>How many values follow from each of <see cref="columns"/> on.</summary>
    private readonly int width;

    /// <param name="rows">Its columns must lie within the count.</param>
    /// <param name="columnCount">The number of columns.</param>
    public PackedRows(SparseRows rows, int columnCount)
    {
        (starts, columns, values) = rows;
        (this.columnCount, width) = (columnCount, 1);
        int[] packStarts = new int[starts.Length];
        long packs = columnCount < Lanes ? values.Length : Pack(rows, packStarts, null, null);
        if (2 * packs < values.Length && Lanes * packs < Array.MaxLength)
        {
            (starts, columns, values, width) = (packStarts, new int[packs], new double[Lanes * packs], Lanes);
            Pack(rows, starts, columns, values);
        }
    }

    private int Count => starts.Length - 1;

    private double Work => 4.0 * values.Length;

    /// <summary>Overwrites a product.</summary>
    public void Times(double[] vector, double[] product)
    {
        Require(vector.Length >= columnCount && product.Length >= Count);
        Threads.Split(Count, Work, (from, to) => Times(vector, product, from, to));
    }

    /// <summary>Overwrites a product. Half the rows of a large matrix go to a sum of their own, for a second thread.</summary>
    public void TransposedTimes(double[] vector, double[] product)
    {
        Require(vector.Length >= Count && product.Length >= columnCount);
        Array.Clear(product);
        if (Work < 2 * Threads.WorkPerThread)
        {
            AddRows(vector, product, 0, Count);
            return;
        }

        double[] other = ArrayPool<double>.Shared.Rent(columnCount);
        Array.Clear(other, 0, columnCount);
        Threads.Each(2, Work, half => AddRows(vector.AsSpan(half * (Count / 2)), half == 0 ? product : other, half * (Count / 2),
            half == 0 ? Count / 2 : Count));
        Vectors.AddScaled(product.AsSpan(0, columnCount), 1, other);
        ArrayPool<double>.Shared.Return(other);
    }

    public void CopyRow(int row, Span<double> destination)
    {
        Require(destination.Length >= columnCount && (uint)row < Count);
        destination.Clear();
        AddRows([1], destination, row, row + 1);
    }

    private static void Require(bool fits)
    {
        if (!fits)
        {
            throw new ArgumentException("A vector or an index does not fit the sparse matrix.");
        }
    }

    /// <summary>Counts the packs, and fills them if there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pack(SparseRows rows, int[] packStarts, int[]? firsts, double[]? packed)
    {
        (int[] from, int[] places, double[] entries) = rows;
        int count = 0;
        for (int row = 0; row < rows.Count; packStarts[++row] = count)
        {
            for (int k = from[row], first = -Lanes; k < from[row + 1]; k++)
            {
                if ((uint)(places[k] - first) >= Lanes)
                {
                    (first, count) = (Math.Min(places[k], columnCount - Lanes), count + 1);
                }

                firsts?[count - 1] = first;
                packed?[(Lanes * (count - 1)) + places[k] - first] += entries[k];
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Times(double[] vector, double[] product, int from, int to)
    {
        fixed (double* x = vector, a = values)
        fixed (int* at = columns)
        {
            for (int row = from; row < to; row++)
            {
                (nint k, nint end) = (starts[row], starts[row + 1]);
                if (width == Lanes)
                {
                    Vector256<double> sums = default;
                    for (; k < end; k++)
                    {
                        sums += Vector256.Load(a + (Lanes * k)) * Vector256.Load(x + at[k]);
                    }

                    product[row] = Vector256.Sum(sums);
                    continue;
                }

                double even = 0, odd = 0;
                for (; k + 1 < end; k += 2)
                {
                    (even, odd) = (even + (a[k] * x[at[k]]), odd + (a[k + 1] * x[at[k + 1]]));
                }

                product[row] = even + odd + (k < end ? a[k] * x[at[k]] : 0);
            }
        }
    }

    /// <summary>Adds some rows to a sum, the first of them times the first factor and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(ReadOnlySpan<double> factors, Span<double> sum, int from, int to)
    {
        fixed (double* y = sum, a = values)
        fixed (int* at = columns)
        {
            for (int row = from; row < to; row++)
            {
                (nint k, nint end, double factor) = (starts[row], starts[row + 1], factors[row - from]);
                for (; width == Lanes && k < end; k++)
                {
                    (Vector256.Load(y + at[k]) + (factor * Vector256.Load(a + (Lanes * k)))).Store(y + at[k]);
                }

                for (; k < end; k++)
                {
                    y[at[k]] += factor * a[k];
                }
            }
        }
    }
}
