using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>A symmetric tridiagonal matrix.</summary>
/// <param name="diagonal">Its diagonal.</param>
/// <param name="coupling">Entry i joins rows i and i + 1. It is as long as the diagonal, and the last entry is unused.</param>
internal sealed class Tridiagonal(double[] diagonal, double[] coupling)
{
    public const double Epsilon = 2.2e-16;

    /// <summary>The greatest diagonal entry, which for a semidefinite matrix is within a factor of three of its norm.</summary>
    public double Norm { get; } = diagonal.Length == 0 ? 0 : diagonal.Max();

    /// <summary>Solves (T + shift · I) x = b for positive semidefinite T. A shift below T's rounding error is raised to it.</summary>
    public double[] Solve(ReadOnlySpan<double> b, double shift)
    {
        shift = Math.Max(shift, 16 * Epsilon * Norm);
        double[] x = b.ToArray(), pivots = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            double ratio = i == 0 ? 0 : coupling[i - 1] / pivots[i - 1];
            pivots[i] = diagonal[i] + shift - (i == 0 ? 0 : ratio * coupling[i - 1]);
            x[i] -= i == 0 ? 0 : ratio * x[i - 1];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = (x[i] - (i + 1 < x.Length ? coupling[i] * x[i + 1] : 0)) / pivots[i];
        }

        return x;
    }

    /// <summary>
    /// The eigenvalues, largest first, and one vector's components along the eigenvectors. Implicit QL steps rotate that vector
    /// alone (Golub and Welsch), so the cost is O(n²) and no eigenvector is formed.
    /// </summary>
    public (double[] Values, double[] Components) Decompose(ReadOnlySpan<double> vector)
    {
        double scale = Norm > 0 ? Norm : 1;
        double[] d = Vectors.Scaled(diagonal, 1 / scale), e = Vectors.Scaled(coupling, 1 / scale), z = vector.ToArray();
        for (int first = 0, sweeps = 0; first < d.Length; sweeps++)
        {
            int last = first;
            while (last < d.Length - 1 && Math.Abs(e[last]) > Epsilon / 4)
            {
                last++;
            }

            if (last == first)
            {
                (first, sweeps) = (first + 1, 0);
            }
            else
            {
                Sweep(d, e, z, first, sweeps < 100 ? last : throw new ArithmeticException("The eigenvalue iteration did not converge."));
            }
        }

        Vectors.Scale(d, scale);
        Array.Sort(d, z);
        Array.Reverse(d);
        Array.Reverse(z);
        return (d, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[] d, double[] e, double[] z, int first, int last)
    {
        double gap = (d[first + 1] - d[first]) / (2 * e[first]);
        double g = d[last] - d[first] + (e[first] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
        double sine = 1, cosine = 1, carried = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double f = sine * e[i], b = cosine * e[i], radius = Math.Sqrt((f * f) + (g * g));
            e[i + 1] = radius;
            if (radius == 0)
            {
                d[i + 1] -= carried;
                e[last] = 0;
                return;
            }

            (sine, cosine) = (f / radius, g / radius);
            g = d[i + 1] - carried;
            double t = ((d[i] - g) * sine) + (2 * cosine * b);
            carried = sine * t;
            d[i + 1] = g + carried;
            g = (cosine * t) - b;
            (z[i], z[i + 1]) = ((cosine * z[i]) - (sine * z[i + 1]), (sine * z[i]) + (cosine * z[i + 1]));
        }

        d[first] -= carried;
        (e[first], e[last]) = (g, 0);
    }
}
