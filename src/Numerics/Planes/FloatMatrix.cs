using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>A view of a matrix in single precision, for products whose results are a whole number of panels wide.</summary>
/// <param name="entries">The first entry.</param>
/// <param name="rowStride">How far apart its rows lie.</param>
/// <param name="columnStride">How far apart its columns lie. Only a left factor may have other than 1.</param>
internal readonly unsafe struct FloatMatrix(float* entries, int rowStride, int columnStride = 1)
{
    public const int Lanes = 16, Panel = 2 * Lanes;
    private const int Rows = 6;

    public float* Entries { get; } = entries;

    public int RowStride { get; } = rowStride;

    public int ColumnStride { get; } = columnStride;

    public FloatMatrix Transposed => new(Entries, ColumnStride, RowStride);

    /// <summary>A width rounded up to whole panels.</summary>
    public static int Padded(int width) => (width + Panel - 1) / Panel * Panel;

    /// <summary>Overwrites c, which is rows × columns, with a · b.</summary>
    public static void Multiply(FloatMatrix a, FloatMatrix b, FloatMatrix c, int rows, int depth, int columns)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Multiply<WideFloats, Vector512<float>>(a, b, c, rows, depth, columns);
        }
        else
        {
            Multiply<PortableFloats, Vector<float>>(a, b, c, rows, depth, columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Multiply<T, TVector>(FloatMatrix a, FloatMatrix b, FloatMatrix c, int rows, int depth, int columns)
        where T : IFloatLanes<TVector>
        where TVector : struct
    {
        for (int column = 0; column < columns; column += 2 * T.Count)
        {
            for (int row = 0; row < rows; row += Rows)
            {
                MultiplyTile<T, TVector>(
                    a, row, Math.Min(Rows, rows - row), b.Entries + column, b.RowStride, depth, c.Entries + column, c.RowStride);
            }
        }
    }

    /// <summary>Six rows by two vectors, which is as many sums as sixteen registers can hold. Rows beyond the last repeat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyTile<T, TVector>(
        FloatMatrix a, int first, int count, float* b, nint bStride, int depth, float* c, nint cStride)
        where T : IFloatLanes<TVector>
        where TVector : struct
    {
        nint last = count - 1, down = a.RowStride, along = a.ColumnStride;
        nint r1 = Math.Min(1, last), r2 = Math.Min(2, last), r3 = Math.Min(3, last), r4 = Math.Min(4, last);
        nint o1 = r1 * down, o2 = r2 * down, o3 = r3 * down, o4 = r4 * down, o5 = last * down;
        TVector s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        TVector t0 = default, t1 = default, t2 = default, t3 = default, t4 = default, t5 = default;
        float* left = a.Entries + (first * down);
        for (int k = 0; k < depth; k++, left += along, b += bStride)
        {
            TVector p = T.Load(b), q = T.Load(b + T.Count);
            Add(left[0], p, q, ref s0, ref t0);
            Add(left[o1], p, q, ref s1, ref t1);
            Add(left[o2], p, q, ref s2, ref t2);
            Add(left[o3], p, q, ref s3, ref t3);
            Add(left[o4], p, q, ref s4, ref t4);
            Add(left[o5], p, q, ref s5, ref t5);
        }

        c += first * cStride;
        Store(c, s0, t0);
        Store(c + (r1 * cStride), s1, t1);
        Store(c + (r2 * cStride), s2, t2);
        Store(c + (r3 * cStride), s3, t3);
        Store(c + (r4 * cStride), s4, t4);
        Store(c + (last * cStride), s5, t5);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(float factor, TVector p, TVector q, ref TVector s, ref TVector t)
        {
            TVector all = T.Broadcast(factor);
            s = T.MultiplyAdd(all, p, s);
            t = T.MultiplyAdd(all, q, t);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(float* target, TVector s, TVector t)
        {
            T.Store(s, target);
            T.Store(t, target + T.Count);
        }
    }
}
