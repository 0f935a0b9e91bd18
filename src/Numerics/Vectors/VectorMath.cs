using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>Elementary functions that <see cref="Vector"/> lacks.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> s, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, s, Vector.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pick(
        Vector<double> ifLarge, Vector<double> ifMiddle, Vector<double> otherwise, Vector<long> large, Vector<long> middle) =>
        Vector.ConditionalSelect(large, ifLarge, Vector.ConditionalSelect(middle, ifMiddle, otherwise));
}
