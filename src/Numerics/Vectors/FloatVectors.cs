using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chi2Plugins.Numerics;

/// <summary>Operations on single-precision vectors that are a whole number of SIMD packs long.</summary>
internal static class FloatVectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(float[] a, float[] b)
    {
        Span<Vector<float>> x = Packs(a), y = Packs(b);
        Vector<double> sum = default;
        for (int i = 0; i < x.Length; i++)
        {
            Vector.Widen(x[i] * y[i], out Vector<double> low, out Vector<double> high);
            sum += low + high;
        }

        return (float)Vector.Sum(sum);
    }

    /// <summary>target = keep · target + factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend(Span<float> target, float keep, float factor, Span<float> source)
    {
        Span<Vector<float>> x = Packs(target), y = Packs(source);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (keep * x[i]) + (factor * y[i]);
        }
    }

    /// <summary>Copies doubles to the start of some floats, of any length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<double> source, Span<float> target)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= source.Length; i += Vector<float>.Count)
        {
            Vector.Narrow(new Vector<double>(source[i..]), new Vector<double>(source[(i + Vector<double>.Count)..])).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] = (float)source[i];
        }
    }

    private static Span<Vector<float>> Packs(Span<float> vector) => MemoryMarshal.Cast<float, Vector<float>>(vector);
}
