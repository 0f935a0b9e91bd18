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
    private readonly int[] cells;
    private readonly double[] lower, upper;
    private readonly (float[] Lower, float[] Upper) box;
    private readonly float[] start, scaledPull;
    private readonly float step;
    private readonly float[] momenta;
    private float[] y, older;

    /// <param name="stencil">R.</param>
    /// <param name="cells">The unknowns that may vary. The others are held at their start.</param>
    /// <param name="lower">The least value of each unknown.</param>
    /// <param name="upper">The greatest.</param>
    /// <param name="start">Where every minimization starts.</param>
    public ChebyshevMinimizer(Stencil stencil, int[] cells, double[] lower, double[] upper, double[] start)
    {
        (this.stencil, this.cells, this.lower, this.upper) = (stencil, cells, lower, upper);
        (this.start, scaledPull, y, older) = (stencil.NewVector(), stencil.NewVector(), stencil.NewVector(), stencil.NewVector());
        box = (stencil.NewVector(), stencil.NewVector());
        double ceiling = stencil.Ceiling, floor = stencil.IsDiagonal || cells.Length == 0 ? 1 : Math.Max(LeastEigenvalue, 0.85 * Lowest());
        for (int cell = 0; cell < start.Length; cell++)
        {
            int slot = stencil.Slots[cell];
            box.Lower[slot] = box.Upper[slot] = this.start[slot] = (float)(start[cell] * stencil.Roots[cell]);
        }

        foreach (int cell in cells)
        {
            (box.Lower[stencil.Slots[cell]], box.Upper[stencil.Slots[cell]]) =
                ((float)(lower[cell] * stencil.Roots[cell]), (float)(upper[cell] * stencil.Roots[cell]));
        }

        double spread = (ceiling - floor) / (ceiling + floor), momentum = 2;
        step = (float)(2 / (ceiling + floor));
        momenta = new float[Math.Max(1, (int)Math.Ceiling(Math.Acosh(1 / Accuracy) / Math.Acosh(1 / spread)))];
        for (int k = 0; k < momenta.Length; k++)
        {
            momenta[k] = k == 0 ? 1 : (float)(momentum = 1 / (1 - (spread * spread * momentum / 4)));
        }
    }

    /// <summary>Writes the minimizer for the cells that may vary, and leaves the others alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Minimize(double[] pull, double[] result)
    {
        (int[] slots, double[] roots) = (stencil.Slots, stencil.Roots);
        foreach (int cell in cells)
        {
            scaledPull[slots[cell]] = (float)(pull[cell] / roots[cell]);
        }

        start.CopyTo(y, 0);
        start.CopyTo(older, 0);
        foreach (float momentum in momenta)
        {
            stencil.Sweep(y, older, scaledPull, step, momentum, box);
            (y, older) = (older, y);
        }

        foreach (int cell in cells)
        {
            int slot = slots[cell];
            result[cell] = y[slot] <= box.Lower[slot] ? lower[cell] : y[slot] >= box.Upper[slot] ? upper[cell] : y[slot] / roots[cell];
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
            int slot = stencil.Slots[cell];
            (y[slot], box.Lower[slot], box.Upper[slot]) = ((float)(stencil.Roots[cell] / norm), float.MinValue, float.MaxValue);
        }

        List<double> diagonal = [], coupling = [];
        for (float beta = 1; diagonal.Count < SearchSteps && beta > 1e-4f; coupling.Add(beta))
        {
            // With no pull and a step of −1, a sweep gives y + Ry.
            stencil.Sweep(y, product, scaledPull, -1, 1, box);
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
