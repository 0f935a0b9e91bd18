using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>K = Q T Qᵀ for symmetric K, with T tridiagonal and Q kept as reflections.</summary>
/// <remarks>
/// Each reflection's update and the next one's product share a single pass over the matrix, since memory traffic sets the pace.
/// </remarks>
internal sealed class HouseholderReduction
{
    /// <summary>Row i holds v, of length i and with ‖v‖² = 2 or 0, of the reflection I − v vᵀ.</summary>
    private readonly RowMatrix reflections;

    /// <summary>Each band of rows' share of a product.</summary>
    private readonly RowMatrix partials;

    /// <summary>Reduces the lower triangle of a matrix, which is overwritten.</summary>
    public HouseholderReduction(RowMatrix matrix, CancellationToken cancellation)
    {
        reflections = matrix;
        int n = matrix.Rows;
        partials = new RowMatrix(Math.Clamp(n / 1000 * 2, 1, 8), n);
        double[] diagonal = new double[n], coupling = new double[n], v = new double[n], w = new double[n], x = new double[n];
        double[] product = new double[n];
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
            next.CopyTo(x);
            UpdateAndMultiply(i, v, w, x, product);
            Vectors.AddScaled(product.AsSpan(0, i), -Vectors.Dot(next, product) / 2, next);
            (v, x, w, product) = (x, v, product, w);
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

    /// <summary>The work of <see cref="UpdateAndMultiply"/> on some rows, taken four at a time so that they share loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void UpdateRows<TLanes, TVector>(RowMatrix matrix, int from, int to, double* v, double* w, double* x, double* p)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        fixed (double* entries = matrix.Entries)
        {
            for (int i = from, stride = matrix.Columns; i < to; i += 4)
            {
                int done = i + 4 <= to ? i - (i % TLanes.Count) : 0;
                double* row = entries + ((long)i * stride);
                if (done > 0)
                {
                    TVector s0 = default, s1 = default, s2 = default, s3 = default;
                    (double v0, double v1, double v2, double v3) = (-v[i], -v[i + 1], -v[i + 2], -v[i + 3]);
                    (double w0, double w1, double w2, double w3) = (-w[i], -w[i + 1], -w[i + 2], -w[i + 3]);
                    for (int j = 0; j < done; j += TLanes.Count)
                    {
                        TVector vs = TLanes.Load(v + j), ws = TLanes.Load(w + j), xs = TLanes.Load(x + j), ps = TLanes.Load(p + j);
                        TVector a = Update(row + j, v0, w0, vs, ws), b = Update(row + stride + j, v1, w1, vs, ws);
                        TVector c = Update(row + (2 * stride) + j, v2, w2, vs, ws), d = Update(row + (3 * stride) + j, v3, w3, vs, ws);
                        (s0, s1) = (TLanes.MultiplyAdd(a, xs, s0), TLanes.MultiplyAdd(b, xs, s1));
                        (s2, s3) = (TLanes.MultiplyAdd(c, xs, s2), TLanes.MultiplyAdd(d, xs, s3));
                        ps = TLanes.MultiplyAdd(a, TLanes.Broadcast(x[i]), TLanes.MultiplyAdd(b, TLanes.Broadcast(x[i + 1]), ps));
                        TLanes.Store(TLanes.MultiplyAdd(
                            c, TLanes.Broadcast(x[i + 2]), TLanes.MultiplyAdd(d, TLanes.Broadcast(x[i + 3]), ps)), p + j);
                    }

                    (p[i], p[i + 1], p[i + 2], p[i + 3]) = (TLanes.Sum(s0), TLanes.Sum(s1), TLanes.Sum(s2), TLanes.Sum(s3));
                }

                for (int k = i; k < Math.Min(to, i + 4); k++, row += stride)
                {
                    double sum = 0;
                    for (int j = done; j < k; j++)
                    {
                        double entry = row[j] -= (v[k] * w[j]) + (w[k] * v[j]);
                        sum += entry * x[j];
                        p[j] += entry * x[k];
                    }

                    row[k] -= 2 * v[k] * w[k];
                    p[k] += sum + (row[k] * x[k]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TVector Update(double* at, double vi, double wi, TVector vs, TVector ws)
        {
            TVector entry = TLanes.MultiplyAdd(TLanes.Broadcast(vi), ws, TLanes.MultiplyAdd(TLanes.Broadcast(wi), vs, TLanes.Load(at)));
            TLanes.Store(entry, at);
            return entry;
        }
    }

    /// <summary>K −= v wᵀ + w vᵀ and then product = K x, on the leading block of a size.</summary>
    private unsafe void UpdateAndMultiply(int size, double[] v, double[] w, double[] x, double[] product)
    {
        // The bands of rows depend on the size alone, so that rounding does not depend on the number of threads.
        int bands = Math.Clamp(size / 1000 * 2, 1, partials.Rows);
        int Start(int band) => band == bands ? size : (int)(size * Math.Sqrt((double)band / bands)) & ~3;
        Threads.Split(bands, bands > 1 ? 2.0 * size * size : 0, (first, last) =>
        {
            for (int band = first; band < last; band++)
            {
                partials[band].Clear();
                fixed (double* vs = v, ws = w, xs = x, ps = partials[band])
                {
                    if (Vector512.IsHardwareAccelerated)
                    {
                        UpdateRows<WideLanes, Vector512<double>>(reflections, Start(band), Start(band + 1), vs, ws, xs, ps);
                    }
                    else
                    {
                        UpdateRows<PortableLanes, Vector<double>>(reflections, Start(band), Start(band + 1), vs, ws, xs, ps);
                    }
                }
            }
        });
        partials[0].CopyTo(product);
        for (int band = 1; band < bands; band++)
        {
            Vectors.AddScaled(product, 1, partials[band]);
        }
    }

    private void Reflect(double[] x, int i)
    {
        ReadOnlySpan<double> v = reflections[i][..i];
        Vectors.AddScaled(x.AsSpan(0, i), -Vectors.Dot(v, x), v);
    }
}
