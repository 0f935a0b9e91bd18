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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stencil(double[] diagonal, SparseRows l, int[] places, int[] offsets)
    {
        this.offsets = offsets;
        int lanes = Vector<float>.Count;
        (margin, packs) = (((offsets.DefaultIfEmpty().Max() / lanes) + 1) * lanes, (places.Max() / lanes) + 1);
        Slots = Array.ConvertAll(places, place => margin + place);
        double least = 1e-12 * diagonal.Max();
        Roots = Array.ConvertAll(diagonal, value => Math.Sqrt(Math.Max(value, least)));
        diagonals = Array.ConvertAll(offsets, _ => NewVector());
        var radii = new double[places.Length];
        for (int row = 0; row < l.Count; row++)
        {
            for (int k = l.Starts[row]; k < l.Starts[row + 1]; k++)
            {
                for (int other = k + 1; other < l.Starts[row + 1]; other++)
                {
                    (int a, int b, double value) = (l.Columns[k], l.Columns[other], l.Values[k] * l.Values[other]);
                    (radii[a], radii[b]) = (radii[a] + Math.Abs(value), radii[b] + Math.Abs(value));
                    diagonals[Array.IndexOf(offsets, Math.Abs(places[a] - places[b]))][Math.Min(Slots[a], Slots[b])] +=
                        (float)(value / (Roots[a] * Roots[b]));
                }
            }
        }

        for (int i = 0; i < radii.Length; i++)
        {
            Ceiling = Math.Max(Ceiling, 1 + (radii[i] / (Roots[i] * Roots[i])));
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
    /// <param name="l">The rows of L, where R = LᵀL, that hold several unknowns.</param>
    /// <param name="places">Each unknown's index in the grid.</param>
    public static Stencil? TryCreate(double[] diagonal, SparseRows l, int[] places)
    {
        int[] offsets = OffsetsOf(l, places);
        return offsets.Length <= MostDiagonals ? new Stencil(diagonal, l, places, offsets) : null;
    }

    public float[] NewVector() => new float[(2 * margin) + (packs * Vector<float>.Count)];

    /// <summary>Where each pack of lanes begins that holds one of some slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] PacksOf(int[] slots)
    {
        bool[] isHeld = new bool[packs];
        foreach (int slot in slots)
        {
            isHeld[(slot - margin) / Vector<float>.Count] = true;
        }

        return [.. Enumerable.Range(0, packs).Where(pack => isHeld[pack]).Select(pack => margin + (pack * Vector<float>.Count))];
    }

    /// <summary>
    /// Writes older + momentum · (y − older + step · (pull − Ry)), clipped to a box, in some packs. The result may overwrite the older.
    /// </summary>
    public void Sweep(
        int[] swept, float[] y, float[] older, float[] result, float[] pull, float step,
        float momentum, (float[] Lower, float[] Upper) box) =>
        Threads.Split(swept.Length, 48.0 * swept.Length * Vector<float>.Count,
            [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            (int[] reaches, float[][] bands, float[] lower, float[] upper) = (offsets, diagonals, box.Lower, box.Upper);
            (float[] now, float[] then, float[] next, float[] force) = (y, older, result, pull);
            (Vector<float> length, Vector<float> share) = (Vector.Create(step), Vector.Create(momentum));
            foreach (nint i in swept.AsSpan(from..to))
            {
                Vector<float> own = At(now, i), residual = At(force, i) - own, before = At(then, i);
                for (int d = 0; d < reaches.Length; d++)
                {
                    (nint reach, float[] band) = (reaches[d], bands[d]);
                    residual -= Vector.MultiplyAddEstimate(At(band, i), At(now, i + reach), At(band, i - reach) * At(now, i - reach));
                }

                Vector<float> moved = before + (share * (own - before + (length * residual)));
                Vector.MinNative(Vector.MaxNative(moved, At(lower, i)), At(upper, i)).StoreUnsafe(ref next[i]);
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] OffsetsOf(SparseRows l, int[] places)
    {
        List<int> found = [];
        for (int row = 0; row < l.Count && found.Count <= MostDiagonals; row++)
        {
            for (int k = l.Starts[row]; k < l.Starts[row + 1]; k++)
            {
                for (int other = k + 1; other < l.Starts[row + 1] && found.Count <= MostDiagonals; other++)
                {
                    if (Math.Abs(places[l.Columns[k]] - places[l.Columns[other]]) is int offset && !found.Contains(offset))
                    {
                        found.Add(offset);
                    }
                }
            }
        }

        return [.. found];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> At(float[] vector, nint slot) =>
        Vector.LoadUnsafe(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vector), slot));
}
