using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>K = Q T Qᵀ for symmetric K, with T tridiagonal and Q kept as reflections.</summary>
/// <remarks>Each reflection's update and the next one's product share a single pass over the matrix, since memory traffic sets the pace.</remarks>
internal sealed class HouseholderReduction
{
    /// <summary>Row i holds v, of length i and with ‖v‖² = 2 or 0, of the reflection I − v vᵀ.</summary>
    private readonly RowMatrix reflections;

    /// <summary>Reduces the lower triangle of a matrix, which is overwritten.</summary>
    public HouseholderReduction(RowMatrix matrix, CancellationToken cancellation)
    {
        reflections = matrix;
        int n = matrix.Rows;
        double[] diagonal = new double[n], coupling = new double[n], v = new double[n], w = new double[n], product = new double[n];
        for (int i = n - 1; i >= 0; i--)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> row = matrix[i][..(i + 1)], next = row[..i];
            Vectors.AddScaled(row, -v[i], w);
            Vectors.AddScaled(row, -w[i], v);
            diagonal[i] = row[i];
            if (i == 0)
            {
                break;
            }

            coupling[i - 1] = MakeReflection(next);
            Array.Clear(product);
            if (Vector512.IsHardwareAccelerated)
            {
                UpdateAndMultiply<WideLanes, Vector512<double>>(matrix, v, w, next, product);
            }
            else
            {
                UpdateAndMultiply<PortableLanes, Vector<double>>(matrix, v, w, next, product);
            }

            Vectors.AddScaled(product.AsSpan(0, i), -Vectors.Dot(next, product) / 2, next);
            next.CopyTo(v);
            (w, product) = (product, w);
        }

        T = new Tridiagonal(diagonal, coupling);
    }

    public Tridiagonal T { get; }

    /// <summary>Qᵀx.</summary>
    public double[] Enter(ReadOnlySpan<double> x)
    {
        double[] result = x.ToArray();
        for (int i = result.Length - 1; i > 0; i--)
        {
            Reflect(result, i);
        }

        return result;
    }

    /// <summary>Solves (K + shift · I) x = b.</summary>
    public double[] Solve(ReadOnlySpan<double> b, double shift)
    {
        double[] result = T.Solve(Enter(b), shift);
        for (int i = 1; i < result.Length; i++)
        {
            Reflect(result, i);
        }

        return result;
    }

    /// <summary>Overwrites x with the reflection that turns it onto its last axis, and returns its coordinate there.</summary>
    private static double MakeReflection(Span<double> x)
    {
        double norm = Vectors.Norm(x), image = -Math.CopySign(norm, x[^1]);
        double scale = norm == 0 ? 0 : 1 / Math.Sqrt(norm * (norm + Math.Abs(x[^1])));
        x[^1] -= image;
        Vectors.Scale(x, scale);
        return image;
    }

    /// <summary>K −= v wᵀ + w vᵀ and then product += K x, on the leading block of the size of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void UpdateAndMultiply<TLanes, TVector>(RowMatrix matrix, double[] left, double[] right, Span<double> x, double[] product)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        fixed (double* entries = matrix.Entries, v = left, w = right, u = x, p = product)
        {
            for (int i = 0; i < x.Length; i++)
            {
                double* row = entries + ((long)i * matrix.Columns);
                double vi = -v[i], wi = -w[i], ui = u[i];
                TVector vs = TLanes.Broadcast(vi), ws = TLanes.Broadcast(wi), us = TLanes.Broadcast(ui), sums = default;
                int j = 0;
                for (; j + TLanes.Count <= i; j += TLanes.Count)
                {
                    TVector entry = TLanes.MultiplyAdd(vs, TLanes.Load(w + j), TLanes.MultiplyAdd(ws, TLanes.Load(v + j), TLanes.Load(row + j)));
                    TLanes.Store(entry, row + j);
                    sums = TLanes.MultiplyAdd(entry, TLanes.Load(u + j), sums);
                    TLanes.Store(TLanes.MultiplyAdd(entry, us, TLanes.Load(p + j)), p + j);
                }

                double sum = TLanes.Sum(sums);
                for (; j < i; j++)
                {
                    double entry = row[j] += (vi * w[j]) + (wi * v[j]);
                    sum += entry * u[j];
                    p[j] += entry * ui;
                }

                row[i] -= 2 * vi * wi;
                p[i] += sum + (row[i] * ui);
            }
        }
    }

    private void Reflect(double[] x, int i)
    {
        ReadOnlySpan<double> v = reflections[i][..i];
        Vectors.AddScaled(x.AsSpan(0, i), -Vectors.Dot(v, x), v);
    }
}
