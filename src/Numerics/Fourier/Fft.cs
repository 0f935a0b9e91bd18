using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>The forward Fourier transform of one sequence in each SIMD lane, by decimation in frequency with radices 2 to 5.</summary>
/// <remarks>It works in place and leaves the frequencies out of order, since its callers copy them anyway.</remarks>
internal sealed unsafe class Fft
{
    private readonly List<int> radices = [];
    private readonly Complex[] roots;

    /// <summary>Plans the shortest transform of at least some length.</summary>
    public Fft(int atLeast)
    {
        for (Length = atLeast; !Factor(Length);)
        {
            Length++;
        }

        roots = new Complex[Length];
        Places = new int[Length];
        for (int k = 0; k < Length; k++)
        {
            roots[k] = new Complex(double.CosPi(2.0 * k / Length), -double.SinPi(2.0 * k / Length));
            int digits = k, span = Length;
            foreach (int radix in radices)
            {
                span /= radix;
                Places[k] += digits % radix * span;
                digits /= radix;
            }
        }
    }

    public int Length { get; }

    /// <summary>Where each frequency lies after <see cref="Transform"/>.</summary>
    public int[] Places { get; }

    /// <summary>About how many operations a transform takes.</summary>
    public double Work => 10 * Length * Math.Log2(Length + 1);

    /// <summary>Transforms a line whose first <paramref name="filled"/> entries are set, taking the rest as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(ComplexLanes* line, int filled)
    {
        new Span<ComplexLanes>(line + filled, Length - filled).Clear();
        fixed (Complex* w = roots)
        {
            int span = Length;
            foreach (int radix in radices)
            {
                int blocks = Length / span;
                span /= radix;
                switch (radix)
                {
                    case 2: Radix2(line, blocks, span, w); break;
                    case 3: Radix3(line, blocks, span, w); break;
                    case 4: Radix4(line, blocks, span, w); break;
                    default: Radix5(line, blocks, span, w); break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix2(ComplexLanes* x, nint blocks, nint m, Complex* w)
    {
        for (nint block = 0; block < blocks; block++, x += m)
        {
            for (nint k = 0; k < m * blocks; k += blocks, x++)
            {
                ComplexLanes a = x[0], b = x[m];
                x[0] = a + b;
                x[m] = (a - b) * w[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix3(ComplexLanes* x, nint blocks, nint m, Complex* w)
    {
        const double Sin60 = 0.8660254037844386;
        for (nint block = 0; block < blocks; block++, x += 2 * m)
        {
            for (nint k = 0; k < m * blocks; k += blocks, x++)
            {
                ComplexLanes a = x[0], sum = x[m] + x[2 * m], even = a - (0.5 * sum), odd = (Sin60 * (x[m] - x[2 * m])).Clockwise();
                x[0] = a + sum;
                x[m] = (even + odd) * w[k];
                x[2 * m] = (even - odd) * w[2 * k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix4(ComplexLanes* x, nint blocks, nint m, Complex* w)
    {
        for (nint block = 0; block < blocks; block++, x += 3 * m)
        {
            for (nint k = 0; k < m * blocks; k += blocks, x++)
            {
                ComplexLanes a = x[0] + x[2 * m], b = x[0] - x[2 * m], c = x[m] + x[3 * m], d = (x[m] - x[3 * m]).Clockwise();
                x[0] = a + c;
                x[m] = (b + d) * w[k];
                x[2 * m] = (a - c) * w[2 * k];
                x[3 * m] = (b - d) * w[3 * k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix5(ComplexLanes* x, nint blocks, nint m, Complex* w)
    {
        const double Cos72 = 0.30901699437494745, Cos144 = -0.8090169943749475, Sin72 = 0.9510565162951535, Sin144 = 0.5877852522924731;
        for (nint block = 0; block < blocks; block++, x += 4 * m)
        {
            for (nint k = 0; k < m * blocks; k += blocks, x++)
            {
                ComplexLanes a = x[0], b = x[m] + x[4 * m], c = x[2 * m] + x[3 * m], d = x[m] - x[4 * m], e = x[2 * m] - x[3 * m];
                x[0] = a + b + c;
                ComplexLanes even = a + (Cos72 * b) + (Cos144 * c), odd = ((Sin72 * d) + (Sin144 * e)).Clockwise();
                x[m] = (even + odd) * w[k];
                x[4 * m] = (even - odd) * w[4 * k];
                even = a + (Cos144 * b) + (Cos72 * c);
                odd = ((Sin144 * d) - (Sin72 * e)).Clockwise();
                x[2 * m] = (even + odd) * w[2 * k];
                x[3 * m] = (even - odd) * w[3 * k];
            }
        }
    }

    private bool Factor(int length)
    {
        radices.Clear();
        foreach (int radix in (ReadOnlySpan<int>)[5, 3, 4, 2])
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Add(radix);
            }
        }

        return length == 1;
    }
}
