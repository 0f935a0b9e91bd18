using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>Matrix products, packed and tiled after Goto and van de Geijn. The result does not depend on the number of threads.</summary>
internal static unsafe class Products
{
    private const int TileRows = 4;
    private const int TileVectors = 3;
    private const int Depth = 128;
    private const int BlockRows = 48;

    /// <summary>AᵀB.</summary>
    public static RowMatrix TransposeTimes(RowMatrix a, RowMatrix b) => Multiply(a, b, lowerOnly: false, default);

    /// <summary>The lower triangle of AᵀA; entries above the diagonal are not meaningful.</summary>
    public static RowMatrix Gram(RowMatrix a, CancellationToken cancellation) => Multiply(a, a, lowerOnly: true, cancellation);

    internal static RowMatrix Multiply<TLanes, TVector>(RowMatrix a, RowMatrix b, bool lowerOnly, CancellationToken cancellation)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Rows);
        var c = new RowMatrix(a.Columns, b.Columns);
        Threads.Share(
            0.1 * a.Rows * c.Entries.Length,
            (part, parts) => MultiplyBlocks<TLanes, TVector>(a, b, c, lowerOnly, part, parts, cancellation));
        return c;
    }

    private static RowMatrix Multiply(RowMatrix a, RowMatrix b, bool lowerOnly, CancellationToken cancellation) =>
        Vector512.IsHardwareAccelerated
        ? Multiply<WideLanes, Vector512<double>>(a, b, lowerOnly, cancellation)
        : Multiply<PortableLanes, Vector<double>>(a, b, lowerOnly, cancellation);

    /// <summary>Computes every <paramref name="parts"/>-th block of rows of C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlocks<TLanes, TVector>(
        RowMatrix a, RowMatrix b, RowMatrix c, bool lowerOnly, int part, int parts, CancellationToken cancellation)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        int width = TileVectors * TLanes.Count;
        double[] buffer = ArrayPool<double>.Shared.Rent((Depth * (BlockRows + b.Columns + width)) + (TileRows * width) + 8);
        fixed (double* start = buffer)
        {
            double* tile = (double*)(((nuint)start + 63) & ~(nuint)63), left = tile + (TileRows * width),
            right = left + (Depth * BlockRows);
            for (int k = 0; k < a.Rows; k += Depth)
            {
                cancellation.ThrowIfCancellationRequested();
                int depth = Math.Min(Depth, a.Rows - k);
                Pack(b, k, depth, 0, b.Columns, width, right);
                for (int top = part * BlockRows; top < c.Rows; top += parts * BlockRows)
                {
                    int bottom = Math.Min(c.Rows, top + BlockRows);
                    Pack(a, k, depth, top, bottom, TileRows, left);
                    for (int j = 0; j < (lowerOnly ? bottom : c.Columns); j += width)
                    {
                        for (int i = lowerOnly ? Math.Max(top, j / TileRows * TileRows) : top; i < bottom; i += TileRows)
                        {
                            MultiplyTile<TLanes, TVector>(left + ((i - top) * depth), right + (j * depth), depth, tile);
                            int columns = Math.Min(width, c.Columns - j);
                            for (int row = 0; row < Math.Min(TileRows, bottom - i); row++)
                            {
                                Vectors.AddScaled(c[i + row].Slice(j, columns), 1, new ReadOnlySpan<double>(tile + (row * width), columns));
                            }
                        }
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>Copies a block into panels of <paramref name="width"/> columns, each contiguous and padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(RowMatrix source, int firstRow, int depth, int from, int to, int width, double* target)
    {
        for (int k = 0; k < depth; k++)
        {
            ReadOnlySpan<double> row = source[firstRow + k][from..to];
            int j = 0;
            for (; j + width <= row.Length; j += width)
            {
                row.Slice(j, width).CopyTo(new Span<double>(target + (j * depth) + (k * width), width));
            }

            if (j < row.Length)
            {
                var last = new Span<double>(target + (j * depth) + (k * width), width);
                last.Clear();
                row[j..].CopyTo(last);
            }
        }
    }

    /// <summary>A tile of four rows by three vectors, which is as many sums as sixteen registers can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyTile<TLanes, TVector>(double* a, double* b, int depth, double* tile)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        int n = TLanes.Count;
        TVector c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        TVector c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        for (int k = 0; k < depth; k++, a += TileRows, b += TileVectors * n)
        {
            TVector b0 = TLanes.Load(b), b1 = TLanes.Load(b + n), b2 = TLanes.Load(b + (2 * n));
            TVector x = TLanes.Broadcast(a[0]);
            (c00, c01, c02) = (TLanes.MultiplyAdd(x, b0, c00), TLanes.MultiplyAdd(x, b1, c01), TLanes.MultiplyAdd(x, b2, c02));
            x = TLanes.Broadcast(a[1]);
            (c10, c11, c12) = (TLanes.MultiplyAdd(x, b0, c10), TLanes.MultiplyAdd(x, b1, c11), TLanes.MultiplyAdd(x, b2, c12));
            x = TLanes.Broadcast(a[2]);
            (c20, c21, c22) = (TLanes.MultiplyAdd(x, b0, c20), TLanes.MultiplyAdd(x, b1, c21), TLanes.MultiplyAdd(x, b2, c22));
            x = TLanes.Broadcast(a[3]);
            (c30, c31, c32) = (TLanes.MultiplyAdd(x, b0, c30), TLanes.MultiplyAdd(x, b1, c31), TLanes.MultiplyAdd(x, b2, c32));
        }

        StoreRow(c00, c01, c02, tile);
        StoreRow(c10, c11, c12, tile + (3 * n));
        StoreRow(c20, c21, c22, tile + (6 * n));
        StoreRow(c30, c31, c32, tile + (9 * n));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void StoreRow(TVector first, TVector second, TVector third, double* target)
        {
            TLanes.Store(first, target);
            TLanes.Store(second, target + TLanes.Count);
            TLanes.Store(third, target + (2 * TLanes.Count));
        }
    }
}
