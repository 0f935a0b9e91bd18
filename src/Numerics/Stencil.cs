using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chi2Plugins.Numerics;

/// <summary>
/// A sparse symmetric matrix R whose unknowns lie on a grid, scaled to a unit diagonal and stored by diagonals in single
/// precision, so that a sweep over it is plain vector arithmetic.
/// </summary>
internal sealed class Stencil
{
    private const int MostDiagonals = 64;
    private readonly int[] offsets;
    private readonly float[][] diagonals;
    private readonly int margin, packs;

    private Stencil(double[] diagonal, SparseRows offDiagonal, int[] places, int[] offsets)
    {
        this.offsets = offsets;
        int lanes = Vector<float>.Count;
        (margin, packs) = (((offsets.DefaultIfEmpty().Max() / lanes) + 1) * lanes, (places.Max() / lanes) + 1);
        Slots = Array.ConvertAll(places, place => margin + place);
        double least = 1e-12 * diagonal.Max();
        Roots = Array.ConvertAll(diagonal, value => Math.Sqrt(Math.Max(value, least)));
        diagonals = Array.ConvertAll(offsets, _ => NewVector());
        for (int row = 0; row < places.Length; row++)
        {
            double radius = 0;
            for (int k = offDiagonal.Starts[row]; k < offDiagonal.Starts[row + 1]; k++)
            {
                (int column, double value) = (offDiagonal.Columns[k], offDiagonal.Values[k]);
                radius += Math.Abs(value);
                if (places[column] > places[row])
                {
                    diagonals[offsets.AsSpan().IndexOf(places[column] - places[row])][Slots[row]] +=
                        (float)(value / (Roots[row] * Roots[column]));
                }
            }

            Ceiling = Math.Max(Ceiling, 1 + (radius / (Roots[row] * Roots[row])));
        }
    }

    /// <summary>Where each unknown lies in a vector of <see cref="NewVector"/>.</summary>
    public int[] Slots { get; }

    /// <summary>The roots of R's diagonal, by which the unknowns are scaled.</summary>
    public double[] Roots { get; }

    /// <summary>Gershgorin's bound on the scaled matrix's eigenvalues.</summary>
    public double Ceiling { get; }

    public bool IsDiagonal => offsets.Length == 0;

    /// <summary>The stencil of a matrix; null if it couples the unknowns in too many different directions.</summary>
    /// <param name="diagonal">R's diagonal.</param>
    /// <param name="offDiagonal">The rest of R.</param>
    /// <param name="places">Each unknown's index in the grid.</param>
    public static Stencil? TryCreate(double[] diagonal, SparseRows offDiagonal, int[] places)
    {
        int[] offsets = OffsetsOf(offDiagonal, places);
        return offsets.Length <= MostDiagonals ? new Stencil(diagonal, offDiagonal, places, offsets) : null;
    }

    public float[] NewVector() => new float[(2 * margin) + (packs * Vector<float>.Count)];

    /// <summary>Overwrites <paramref name="older"/> with older + momentum · (y − older + step · (pull − Ry)), clipped to a box.</summary>
    public void Sweep(float[] y, float[] older, float[] pull, float step, float momentum, (float[] Lower, float[] Upper) box) =>
        Threads.Split(packs, 12.0 * y.Length, (from, to) => Sweep(y, older, pull, step, momentum, box, from, to));

    private static int[] OffsetsOf(SparseRows rows, int[] places)
    {
        List<int> found = [];
        for (int row = 0; row < places.Length && found.Count <= MostDiagonals; row++)
        {
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                if (places[rows.Columns[k]] - places[row] is > 0 and int offset && !found.Contains(offset))
                {
                    found.Add(offset);
                }
            }
        }

        return [.. found];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> At(float[] vector, nint slot) =>
        Vector.LoadUnsafe(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vector), slot));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(
        float[] y, float[] older, float[] pull, float step, float momentum, (float[] Lower, float[] Upper) box, int from, int to)
    {
        (int[] reaches, float[][] bands, float[] lower, float[] upper) = (offsets, diagonals, box.Lower, box.Upper);
        for (nint i = margin + (from * Vector<float>.Count), end = margin + (to * Vector<float>.Count); i < end; i += Vector<float>.Count)
        {
            Vector<float> own = At(y, i), residual = At(pull, i) - own, before = At(older, i);
            for (int d = 0; d < reaches.Length; d++)
            {
                (nint reach, float[] band) = (reaches[d], bands[d]);
                residual -= Vector.MultiplyAddEstimate(At(band, i), At(y, i + reach), At(band, i - reach) * At(y, i - reach));
            }

            Vector<float> moved = before + (momentum * (own - before + (step * residual)));
            Vector.MinNative(Vector.MaxNative(moved, At(lower, i)), At(upper, i)).StoreUnsafe(ref older[i]);
        }
    }
}
