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
    private const int Rows = 8;

    public float* Entries { get; } = entries;

    public int RowStride { get; } = rowStride;

    public int ColumnStride { get; } = columnStride;

    public FloatMatrix Transposed => new(Entries, ColumnStride, RowStride);

    /// <summary>A width rounded up to whole panels.</summary>
    public static int Padded(int width) => (width + Panel - 1) / Panel * Panel;

    /// <summary>Overwrites c, which is rows × columns, with a · b.</summary>
    public static void Multiply(FloatMatrix a, FloatMatrix b, FloatMatrix c, int rows, int depth, int columns)
    {
        for (int column = 0; column < columns; column += Panel)
        {
            for (int row = 0; row < rows; row += Rows)
            {
                MultiplyTile(a, row, Math.Min(Rows, rows - row), b.Entries + column, b.RowStride, depth, c.Entries + column, c.RowStride);
            }
        }
    }

    // The sums of a whole tile stay in registers. Rows beyond the last repeat it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(FloatMatrix a, int first, int count, float* b, nint bStride, int depth, float* c, nint cStride)
    {
        nint r1 = Math.Min(1, count - 1), r2 = Math.Min(2, count - 1), r3 = Math.Min(3, count - 1), r4 = Math.Min(4, count - 1);
        nint r5 = Math.Min(5, count - 1), r6 = Math.Min(6, count - 1), r7 = Math.Min(7, count - 1);
        nint down = a.RowStride, along = a.ColumnStride;
        nint o1 = r1 * down, o2 = r2 * down, o3 = r3 * down, o4 = r4 * down, o5 = r5 * down, o6 = r6 * down, o7 = r7 * down;
        Vector512<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        Vector512<float> t0 = default, t1 = default, t2 = default, t3 = default, t4 = default, t5 = default, t6 = default, t7 = default;
        float* left = a.Entries + (first * down);
        for (int k = 0; k < depth; k++, left += along, b += bStride)
        {
            Vector512<float> p = Vector512.Load(b), q = Vector512.Load(b + Lanes);
            Add(left[0], p, q, ref s0, ref t0);
            Add(left[o1], p, q, ref s1, ref t1);
            Add(left[o2], p, q, ref s2, ref t2);
            Add(left[o3], p, q, ref s3, ref t3);
            Add(left[o4], p, q, ref s4, ref t4);
            Add(left[o5], p, q, ref s5, ref t5);
            Add(left[o6], p, q, ref s6, ref t6);
            Add(left[o7], p, q, ref s7, ref t7);
        }

        c += first * cStride;
        Store(c, s0, t0);
        Store(c + (r1 * cStride), s1, t1);
        Store(c + (r2 * cStride), s2, t2);
        Store(c + (r3 * cStride), s3, t3);
        Store(c + (r4 * cStride), s4, t4);
        Store(c + (r5 * cStride), s5, t5);
        Store(c + (r6 * cStride), s6, t6);
        Store(c + (r7 * cStride), s7, t7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float factor, Vector512<float> p, Vector512<float> q, ref Vector512<float> s, ref Vector512<float> t)
    {
        var all = Vector512.Create(factor);
        s = Vector512.MultiplyAddEstimate(all, p, s);
        t = Vector512.MultiplyAddEstimate(all, q, t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(float* target, Vector512<float> s, Vector512<float> t)
    {
        s.Store(target);
        t.Store(target + Lanes);
    }
}
