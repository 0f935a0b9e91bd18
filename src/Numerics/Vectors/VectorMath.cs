using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>Elementary functions that <see cref="Vector"/> lacks, or is slow to compile.</summary>
public static class VectorMath
{
    /// <summary>The arctangent of each element, to a relative error below 1e-15.</summary>
    /// <remarks>Reduces the argument to |t| ≤ 0.66 and applies the rational approximation of Moshier's Cephes library.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Atan(Vector<double> x)
    {
        Vector<double> size = Vector.Abs(x), one = Vector<double>.One;
        Vector<long> large = Vector.GreaterThan(size, Vector.Create(1 + Math.Sqrt(2)));
        Vector<long> middle = Vector.GreaterThan(size, Vector.Create(0.66));
        Vector<double> offset = Pick(Vector.Create(Math.PI / 2), Vector.Create(Math.PI / 4), Vector<double>.Zero, large, middle);
        Vector<double> t = Pick(-one, size - one, size, large, middle) / Pick(size, size + one, one, large, middle), s = t * t;

        Vector<double> p = Horner(Vector.Create(-0.8750608600031904), s, -16.157537187333652);
        p = Horner(Horner(Horner(p, s, -75.00855792314705), s, -122.88666844901361), s, -64.85021904942025);
        Vector<double> q = Horner(s + Vector.Create(24.858464901423062), s, 165.02700983169885);
        q = Horner(Horner(Horner(q, s, 432.88106049129027), s, 485.3903996359137), s, 194.5506571482614);
        return Vector.CopySign(offset + (t + (t * s * p / q)), x);
    }

    /// <summary>The logarithm of each element. The library's is not inlined, and stays unoptimized for most of a short run.</summary>
    /// <remarks>With x = 2ᵉm and m within √2 of 1, it is e ln 2 + 2 atanh t, where t = (m − 1)/(m + 1) is less than 0.172.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Log(Vector<double> x)
    {
        const double LeastNormal = 2.2250738585072014e-308, TwoToThe52 = 1L << 52, Ln2 = 0.6931471805599453;
        const long BitsOfOne = 0x3FF0000000000000, BitsOfRootHalf = 0x3FE6A09E667F3BCD;
        if (!Vector.GreaterThanOrEqualAll(x, Vector.Create(LeastNormal)) || !Vector.LessThanOrEqualAll(x, Vector.Create(double.MaxValue)))
        {
            return Vector.Log(x);
        }

        Vector<long> bits = Vector.AsVectorInt64(x), biased = (bits + Vector.Create(BitsOfOne - BitsOfRootHalf)) >>> 52;
        Vector<double> e = (Vector.AsVectorDouble(biased) | Vector.Create(TwoToThe52)) - Vector.Create(TwoToThe52 + 1023);
        Vector<double> m = Vector.AsVectorDouble(bits - (biased << 52) + Vector.Create(BitsOfOne));
        Vector<double> t = (m - Vector<double>.One) / (m + Vector<double>.One), s = t * t;

        Vector<double> series = Horner(Horner(Horner(Horner(Vector.Create(2.0 / 19), s, 2.0 / 17), s, 2.0 / 15), s, 2.0 / 13), s, 2.0 / 11);
        series = Horner(Horner(Horner(Horner(Horner(series, s, 2.0 / 9), s, 2.0 / 7), s, 2.0 / 5), s, 2.0 / 3), s, 2);
        return Vector.MultiplyAddEstimate(e, Vector.Create(Ln2), t * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> s, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, s, Vector.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pick(
        Vector<double> ifLarge, Vector<double> ifMiddle, Vector<double> otherwise, Vector<long> large, Vector<long> middle) =>
        Vector.ConditionalSelect(large, ifLarge, Vector.ConditionalSelect(middle, ifMiddle, otherwise));
}
