using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>A matrix stored by columns in single precision, whose products are summed in double precision.</summary>
/// <remarks>Products may run on several threads at once, and do not depend on the number of cores.</remarks>
public sealed unsafe class SingleMatrix
{
    private const int Lanes = 8, EntriesPerSlab = 1 << 26, EntriesPerBand = 1 << 18, MostBands = 32;

    // Pinned slabs of whole columns, so that there may be more entries than one array can hold.
    private readonly float[][] slabs;
    private readonly int stride, slabShift;

    /// <summary>Creates a matrix of zeros.</summary>
    public SingleMatrix(int rows, int columns)
    {
        (Rows, Columns, stride) = (rows, columns, (rows + Lanes - 1) / Lanes * Lanes);
        slabShift = BitOperations.Log2((uint)(EntriesPerSlab / stride));
        slabs = new float[((columns - 1) >> slabShift) + 1][];
        for (int slab = 0; slab < slabs.Length; slab++)
        {
            slabs[slab] = GC.AllocateArray<float>((Math.Min(1 << slabShift, columns - (slab << slabShift)) * stride) + Lanes, pinned: true);
        }
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>Rounds and stores the entries of a column from some row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int column, int firstRow, ReadOnlySpan<double> entries)
    {
        Span<float> target = Column(column).Slice(firstRow, entries.Length);
        int i = 0;
        for (; i + Vector<float>.Count <= entries.Length; i += Vector<float>.Count)
        {
            Vector.Narrow(Vector.Create(entries[i..]), Vector.Create(entries[(i + Vector<double>.Count)..])).CopyTo(target[i..]);
        }

        for (; i < entries.Length; i++)
        {
            target[i] = (float)entries[i];
        }
    }

    /// <summary>Copies out a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, Span<double> destination)
    {
        ReadOnlySpan<float> source = Column(column);
        int i = 0;
        for (; i + Vector<float>.Count <= source.Length; i += Vector<double>.Count)
        {
            Vector.WidenLower(Vector.Create(source[i..])).CopyTo(destination[i..]);
        }

        for (; i < source.Length; i++)
        {
            destination[i] = source[i];
        }
    }

    /// <summary>Overwrites <paramref name="product"/> with A · <paramref name="vector"/>, skipping the vector's zeros.</summary>
    public void Multiply(double[] vector, double[] product)
    {
        // Each band of columns has a sum of its own, so that rounding does not depend on which thread takes it.
        int bands = (int)Math.Clamp((long)stride * Columns / EntriesPerBand, 1, MostBands), next = -1;
        using var buffer = new PooledBuffer<double>((long)bands * stride);
        double* sums = buffer.Start;
        Threads.Share(2.0 * stride * (Columns - vector.AsSpan().Count(0.0)), (_, _) =>
        {
            for (int band; (band = Interlocked.Increment(ref next)) < bands;)
            {
                (int from, int to) = ((int)((long)Columns * band / bands), (int)((long)Columns * (band + 1) / bands));
                if (Vector512.IsHardwareAccelerated)
                {
                    Combine<WideLanes, Vector512<double>>(vector, from, to, sums + ((long)band * stride));
                }
                else
                {
                    Combine<PortableLanes, Vector<double>>(vector, from, to, sums + ((long)band * stride));
                }
            }
        });
        product.AsSpan(0, Rows).Clear();
        for (int band = 0; band < bands; band++)
        {
            Vectors.AddScaled(product.AsSpan(0, Rows), 1, new Span<double>(sums + ((long)band * stride), Rows));
        }
    }

    /// <summary>Writes Aᵀ · <paramref name="vector"/> to <paramref name="product"/>: all of it, or its entries for some columns.</summary>
    public void MultiplyTransposed(double[] vector, double[] product, int[]? columns = null)
    {
        using var buffer = new PooledBuffer<double>(stride);
        double* padded = buffer.Start;
        new Span<double>(padded, stride).Clear();
        vector.AsSpan(0, Rows).CopyTo(new Span<double>(padded, Rows));
        int count = columns?.Length ?? Columns;
        Threads.Split(count, 2.0 * stride * count, (from, to) =>
        {
            if (Vector512.IsHardwareAccelerated)
            {
                Project<WideLanes, Vector512<double>>(padded, columns, from, to, product);
            }
            else
            {
                Project<PortableLanes, Vector<double>>(padded, columns, from, to, product);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Column(int column) => slabs[column >> slabShift].AsSpan((column & ((1 << slabShift) - 1)) * stride, Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* Start(int column) => (float*)Unsafe.AsPointer(ref Column(column)[0]);

    // Four columns at a time, here and in Project. They lie a quarter of the range apart, so that four long streams come from memory.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine<T, TVector>(double[] vector, int from, int to, double* sum)
        where T : ILanes<TVector>
        where TVector : struct
    {
        new Span<double>(sum, stride).Clear();
        using var buffer = new PooledBuffer<int>(to - from + 1);
        int* used = buffer.Start;
        int count = 0;
        for (int column = from; column < to; column++)
        {
            used[count] = column;
            count += vector[column] != 0 ? 1 : 0;
        }

        Span<int> four = stackalloc int[4];
        Span<double> factors = stackalloc double[4];
        for (int first = 0, quarter = (count + 3) / 4; first < quarter; first++)
        {
            for (int k = 0, index = first; k < 4; k++, index += quarter)
            {
                four[k] = used[Math.Min(index, count - 1)];
                factors[k] = index < count ? vector[four[k]] : 0;
            }

            float* a = Start(four[0]), b = Start(four[1]), c = Start(four[2]), d = Start(four[3]);
            TVector p = T.Broadcast(factors[0]), q = T.Broadcast(factors[1]), r = T.Broadcast(factors[2]), s = T.Broadcast(factors[3]);
            for (nint i = 0, end = stride; i < end; i += T.Count)
            {
                TVector half = T.MultiplyAdd(T.Load(b + i), q, T.MultiplyAdd(T.Load(a + i), p, T.Load(sum + i)));
                T.Store(T.MultiplyAdd(T.Load(d + i), s, T.MultiplyAdd(T.Load(c + i), r, half)), sum + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project<T, TVector>(double* vector, int[]? columns, int from, int to, double[] product)
        where T : ILanes<TVector>
        where TVector : struct
    {
        Span<int> four = stackalloc int[4];
        int quarter = (to - from + 3) / 4;
        for (int first = from; first < from + quarter; first++)
        {
            for (int k = 0; k < 4; k++)
            {
                int index = Math.Min(first + (k * quarter), to - 1);
                four[k] = columns is null ? index : columns[index];
            }

            float* a = Start(four[0]), b = Start(four[1]), c = Start(four[2]), d = Start(four[3]);
            TVector p = default, q = default, r = default, s = default;
            for (nint i = 0, end = stride; i < end; i += T.Count)
            {
                TVector x = T.Load(vector + i);
                (p, q) = (T.MultiplyAdd(T.Load(a + i), x, p), T.MultiplyAdd(T.Load(b + i), x, q));
                (r, s) = (T.MultiplyAdd(T.Load(c + i), x, r), T.MultiplyAdd(T.Load(d + i), x, s));
            }

            (product[four[0]], product[four[1]], product[four[2]], product[four[3]]) = (T.Sum(p), T.Sum(q), T.Sum(r), T.Sum(s));
        }
    }
}
