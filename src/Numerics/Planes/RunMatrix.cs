using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>A sparse matrix in single precision whose entries come in short runs along its rows, so that products use vectors.</summary>
/// <remarks>A vector that it multiplies must have a run's length to spare at its end.</remarks>
internal sealed class RunMatrix
{
    public const int RunLength = 8;
    private const int RowsPerBlock = 64;
    private readonly Block[] blocks;
    private readonly double work;

    /// <summary>Where the last run ends.</summary>
    private readonly int width;

    /// <param name="rowCount">The number of rows.</param>
    /// <param name="source">Makes, for each thread, what writes a row.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RunMatrix(int rowCount, Func<Action<int, Writer>> source, CancellationToken cancellation)
    {
        blocks = new Block[(rowCount + RowsPerBlock - 1) / RowsPerBlock];
        Threads.Each(blocks.Length, double.MaxValue, block =>
        {
            cancellation.ThrowIfCancellationRequested();
            (Action<int, Writer> write, var writer) = (source(), new Writer());
            var ends = new int[Math.Min(RowsPerBlock, rowCount - (block * RowsPerBlock))];
            for (int i = 0; i < ends.Length; i++)
            {
                write((block * RowsPerBlock) + i, writer);
                ends[i] = writer.Columns.Count;
            }

            blocks[block] = new Block(ends, [.. writer.Columns], [.. writer.Values]);
        });
        work = blocks.Sum(block => 4.0 * block.Values.Length);
        width = blocks.Max(block => block.Columns.DefaultIfEmpty().Max()) + RunLength;
    }

    /// <summary>Adds the product with a vector to another.</summary>
    public void AddProduct(float[] vector, double[] sum) => Threads.Each(blocks.Length, work, block => AddProduct(block, vector, sum));

    /// <summary>
    /// Adds the transposed product with a vector to another. Half the rows go to a sum of their own, for a second thread.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedProduct(double[] vector, float[] sum)
    {
        float[] other = ArrayPool<float>.Shared.Rent(width);
        Array.Clear(other, 0, width);
        Threads.Each(2, work, half => AddTransposedHalf(half, vector, half == 0 ? sum : other));
        for (int i = 0; i < width; i += RunLength)
        {
            int place = Math.Min(i, width - RunLength);
            (At(sum, place) + At(other, place)).StoreUnsafe(ref sum[place]);
            Vector256<float>.Zero.StoreUnsafe(ref other[place]);
        }

        ArrayPool<float>.Shared.Return(other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTransposedHalf(int half, double[] vector, float[] sum)
    {
        for (int block = half; block < blocks.Length; block += 2)
        {
            (int[] ends, int[] columns, float[] values) = blocks[block];
            int run = 0, row = block * RowsPerBlock;
            foreach (int end in ends)
            {
                for (var factor = Vector256.Create((float)vector[row++]); run < end; run++)
                {
                    Vector256.MultiplyAddEstimate(factor, At(values, run * RunLength), At(sum, columns[run]))
                        .StoreUnsafe(ref sum[columns[run]]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> At(float[] vector, int place) => Vector256.LoadUnsafe(ref vector[place]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProduct(int block, float[] vector, double[] sum)
    {
        (int[] ends, int[] columns, float[] values) = blocks[block];
        for (int i = 0, run = 0; i < ends.Length; i++)
        {
            Vector256<float> total = default;
            for (; run < ends[i]; run++)
            {
                total += At(values, run * RunLength) * At(vector, columns[run]);
            }

            sum[(block * RowsPerBlock) + i] += Vector256.Sum(total);
        }
    }

    /// <summary>Takes the entries of rows.</summary>
    internal sealed class Writer
    {
        public List<int> Columns { get; } = [];

        public List<float> Values { get; } = [];

        /// <summary>Adds entries from a column on, times a factor, leaving out the runs in which none exceeds a size.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int column, ReadOnlySpan<double> entries, double factor = 1, double least = 0)
        {
            for (int i = 0; i < entries.Length; i++)
            {
                if (Math.Abs(entries[i]) > least)
                {
                    Columns.Add(column + i);
                    CollectionsMarshal.SetCount(Values, Values.Count + RunLength);
                    Span<float> run = CollectionsMarshal.AsSpan(Values)[^RunLength..];
                    for (int k = 0; k < RunLength; k++)
                    {
                        run[k] = i + k < entries.Length ? (float)(factor * entries[i + k]) : 0;
                    }

                    i += RunLength - 1;
                }
            }
        }
    }

    private sealed record Block(int[] Ends, int[] Columns, float[] Values);
}
