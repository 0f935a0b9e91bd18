using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>
/// Minimizes ½ xᵀRx − pullᵀx within a box, roughly, by a fixed number of projected Chebyshev sweeps. It is not thread-safe.
/// </summary>
/// <remarks>
/// Where no bound acts, the result is a fixed polynomial in R times the pull. So a Krylov method that calls it sees one symmetric
/// operator, within a few percent of R⁻¹, which an inner iteration to a tolerance would not give.
/// </remarks>
internal sealed class ChebyshevMinimizer
{
    /// <summary>The relative error of the polynomial.</summary>
    public const double Accuracy = 0.03;

    /// <summary>The least eigenvalue of R, scaled to a unit diagonal, that it serves. That takes some 300 sweeps.</summary>
    public const double LeastEigenvalue = 1e-4;

    private const int SearchSteps = 40;
    private readonly Stencil stencil;
    private readonly int[] cells, slots, packs;
    private readonly double[] inverseRoots;
    private readonly (double[] Lower, double[] Upper)? bounds;
    private readonly (float[] Lower, float[] Upper) box;
    private readonly float[] start, scaledPull;
    private readonly float step;
    private readonly float[] momenta;
    private float[] y, older;

    /// <param name="stencil">R.</param>
    /// <param name="cells">The unknowns that may vary. The others are held at their start.</param>
    /// <param name="limits">The least and the greatest value of each unknown, and where every minimization starts; null for none and
    /// zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChebyshevMinimizer(Stencil stencil, int[] cells, (double[] Lower, double[] Upper, double[] Start)? limits)
    {
        (this.stencil, this.cells, bounds) = (stencil, cells, limits is { } given ? (given.Lower, given.Upper) : null);
        (slots, inverseRoots) =
            (Array.ConvertAll(cells, cell => stencil.Slots[cell]), Array.ConvertAll(cells, cell => 1 / stencil.Roots[cell]));
        packs = stencil.PacksOf(slots);
        (start, scaledPull, y, older) = (stencil.NewVector(), stencil.NewVector(), stencil.NewVector(), stencil.NewVector());
        box = (stencil.NewVector(), stencil.NewVector());
        for (int i = 0; i < cells.Length; i++)
        {
            (box.Lower[slots[i]], box.Upper[slots[i]]) = (float.MinValue, float.MaxValue);
        }

        double ceiling = stencil.Ceiling, floor = stencil.IsDiagonal || cells.Length == 0 ? 1 : Math.Max(LeastEigenvalue, 0.85 * Lowest());
        if (limits is var (lower, upper, from))
        {
            for (int cell = 0; cell < from.Length; cell++)
            {
                int slot = stencil.Slots[cell];
                box.Lower[slot] = box.Upper[slot] = start[slot] = (float)(from[cell] * stencil.Roots[cell]);
            }

            foreach (int cell in cells)
            {
                (box.Lower[stencil.Slots[cell]], box.Upper[stencil.Slots[cell]]) =
                    ((float)(lower[cell] * stencil.Roots[cell]), (float)(upper[cell] * stencil.Roots[cell]));
            }
        }

        // Sweeps pass over the packs in which every unknown is held.
        start.CopyTo(y, 0);
        start.CopyTo(older, 0);

        double spread = (ceiling - floor) / (ceiling + floor), momentum = 2;
        step = (float)(2 / (ceiling + floor));
        momenta = new float[Math.Max(1, (int)Math.Ceiling(Math.Acosh(1 / Accuracy) / Math.Acosh(1 / spread)))];
        for (int k = 0; k < momenta.Length; k++)
        {
            momenta[k] = k == 0 ? 1 : (float)(momentum = 1 / (1 - (spread * spread * momentum / 4)));
        }
    }

    /// <summary>Writes the minimizer for the cells that may vary, and leaves the others alone.</summary>
    public void Minimize(double[] pull, double[] result)
    {
        Threads.Split(cells.Length, 16.0 * cells.Length, (from, to) => Load(pull, from, to));
        stencil.Sweep(packs, start, start, y, scaledPull, step, momenta[0], box);
        for (int k = 1; k < momenta.Length; k++)
        {
            stencil.Sweep(packs, y, k == 1 ? start : older, older, scaledPull, step, momenta[k], box);
            (y, older) = (older, y);
        }

        Threads.Split(cells.Length, 16.0 * cells.Length, (from, to) => Store(result, from, to));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(double[] pull, int from, int to)
    {
        (int[] places, double[] scales, float[] target) = (slots, inverseRoots, scaledPull);
        for (int i = from; i < to; i++)
        {
            target[places[i]] = (float)(pull[cells[i]] * scales[i]);
        }
    }

    /// <summary>An unknown that was clipped is given its bound exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(double[] result, int from, int to)
    {
        (int[] places, double[] scales, float[] values) = (slots, inverseRoots, y);
        for (int i = from; i < to; i++)
        {
            (int cell, int slot) = (cells[i], places[i]);
            result[cell] = bounds is not var (lower, upper) ? values[slot] * scales[i]
                : values[slot] <= box.Lower[slot] ? lower[cell]
                : values[slot] >= box.Upper[slot] ? upper[cell]
                : values[slot] * scales[i];
        }
    }

    /// <summary>The least Ritz value after a few plain Lanczos steps from a constant model, which is nearly the smoothest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Lowest()
    {
        float[] product = stencil.NewVector();
        double norm = Math.Sqrt(cells.Sum(cell => stencil.Roots[cell] * stencil.Roots[cell]));
        foreach (int cell in cells)
        {
            y[stencil.Slots[cell]] = (float)(stencil.Roots[cell] / norm);
        }

        List<double> diagonal = [], coupling = [];
        for (float beta = 1; diagonal.Count < SearchSteps && beta > 1e-4f; coupling.Add(beta))
        {
            // With no pull and a step of −1, a sweep gives y + Ry.
            stencil.Sweep(packs, y, y, product, scaledPull, -1, 1, box);
            float alpha = FloatVectors.Dot(y, product);
            FloatVectors.Blend(older, -beta, 1, product);
            FloatVectors.Blend(older, 1, -alpha, y);
            beta = MathF.Sqrt(FloatVectors.Dot(older, older));
            FloatVectors.Blend(older, 1 / beta, 0, y);
            (y, older) = (older, y);
            diagonal.Add(alpha - 1);
        }

        return new Tridiagonal([.. diagonal], [.. coupling]).Decompose(new double[diagonal.Count]).Values[^1];
    }
}
