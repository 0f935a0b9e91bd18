using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>
/// Operations on whole vectors. The hot ones are compiled optimized at first use.
/// </summary>
/// <remarks>
/// <c>TensorPrimitives</c> 10.0 repeats to the bit too, but a short run ends before tiered compilation gets round to it. In a ReadyToRun
/// program, a dot product, a scaled sum and a scaling take 7 ms longer with it at first use, and 8 to 25 times as long over the next
/// 2·10⁷ entries. Once optimized it takes 1.3 times as long at 100 entries, 0.9 times at 2,000 and twice as long at 100,000.
/// </remarks>
public static class Vectors
{
    /// <summary>Σ aᵢbᵢ over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b[..a.Length]);
        nuint i = 0, length = (nuint)a.Length, lanes = (nuint)Vector<double>.Count;
        double sum = 0;
        if (Vector512.IsHardwareAccelerated && length >= 32)
        {
            Vector512<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (; i + 32 <= length; i += 32)
            {
                s0 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i), Vector512.LoadUnsafe(ref y, i), s0);
                s1 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 8), Vector512.LoadUnsafe(ref y, i + 8), s1);
                s2 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 16), Vector512.LoadUnsafe(ref y, i + 16), s2);
                s3 = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i + 24), Vector512.LoadUnsafe(ref y, i + 24), s3);
            }

            sum = Vector512.Sum(s0 + s1 + (s2 + s3));
        }

        // Several sums, since each step of one must wait for the last.
        Vector<double> sums = default, second = default, third = default, fourth = default;
        for (; !Vector512.IsHardwareAccelerated && i + (4 * lanes) <= length; i += 4 * lanes)
        {
            sums = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), sums);
            second = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + lanes), Vector.LoadUnsafe(ref y, i + lanes), second);
            third = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + (2 * lanes)), Vector.LoadUnsafe(ref y, i + (2 * lanes)), third);
            fourth =
                Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + (3 * lanes)), Vector.LoadUnsafe(ref y, i + (3 * lanes)), fourth);
        }

        sums += second + (third + fourth);
        for (; i + lanes <= length; i += lanes)
        {
            sums = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), sums);
        }

        for (sum += Vector.Sum(sums); i < length; i++)
        {
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }

        return sum;
    }

    /// <summary>target += factor · source, over the length of <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double x = ref MemoryMarshal.GetReference(source[..target.Length]), y = ref MemoryMarshal.GetReference(target);
        nuint i = 0, length = (nuint)target.Length, lanes = (nuint)Vector<double>.Count;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
        {
            Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref x, i), Vector512.Create(factor), Vector512.LoadUnsafe(ref y, i))
                .StoreUnsafe(ref y, i);
        }

        for (; i + lanes <= length; i += lanes)
        {
            Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.Create(factor), Vector.LoadUnsafe(ref y, i))
                .StoreUnsafe(ref y, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref y, i) += factor * Unsafe.Add(ref x, i);
        }
    }

    /// <summary>Multiplies every entry by a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> target, double factor)
    {
        Span<Vector<double>> packs = MemoryMarshal.Cast<double, Vector<double>>(target);
        foreach (ref Vector<double> pack in packs)
        {
            pack *= factor;
        }

        foreach (ref double value in target[(packs.Length * Vector<double>.Count)..])
        {
            value *= factor;
        }
    }

    /// <summary>Multiplies entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Scale(Span<double> target, ReadOnlySpan<double> factors)
    {
        Span<Vector<double>> packs = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(factors);
        for (int i = 0; i < packs.Length; i++)
        {
            packs[i] *= others[i];
        }

        for (int i = packs.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] *= factors[i];
        }
    }

    /// <summary>(a, b) becomes (cosine · a + sine · b, cosine · b − sine · a).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Rotate(Span<double> a, Span<double> b, double cosine, double sine)
    {
        Span<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(a), y = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cosine * x[i]) + (sine * y[i]), (cosine * y[i]) - (sine * x[i]));
        }

        for (int i = x.Length * Vector<double>.Count; i < a.Length; i++)
        {
            (a[i], b[i]) = ((cosine * a[i]) + (sine * b[i]), (cosine * b[i]) - (sine * a[i]));
        }
    }

    /// <summary>‖vector‖².</summary>
    public static double SquaredNorm(ReadOnlySpan<double> vector) => Dot(vector, vector);

    /// <summary>How alike each entry is to the one that a list pairs it with, from −1 to about 1.</summary>
    internal static double Correlation(double[] vector, int[] partners) =>
        SquaredNorm(vector) is > 0 and double square ? Math.Min(1, Dot(vector, Array.ConvertAll(partners, i => vector[i])) / square) : 0;

    /// <summary>The Euclidean length.</summary>
    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>A new vector a + factor · b.</summary>
    public static double[] Sum(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b)
    {
        double[] sum = a.ToArray();
        AddScaled(sum, factor, b);
        return sum;
    }

    /// <summary>A new vector a − b.</summary>
    public static double[] Difference(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Sum(a, -1, b);

    /// <summary>A new vector factor · vector.</summary>
    public static double[] Scaled(ReadOnlySpan<double> vector, double factor)
    {
        double[] scaled = vector.ToArray();
        Scale(scaled, factor);
        return scaled;
    }

    /// <summary>Removes from a vector its parts along orthonormal vectors.</summary>
    public static void Orthogonalize(Span<double> vector, List<double[]> basis)
    {
        foreach (double[] direction in basis)
        {
            AddScaled(vector, -Dot(direction, vector), direction);
        }
    }
}
