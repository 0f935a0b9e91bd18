using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>
/// One V-cycle for Rx = b, where R is positive semidefinite and its unknowns lie on a tensor grid: Gauss-Seidel sweeps, Galerkin's
/// coarse matrices, and Cholesky on the coarsest grid. The cycle is a symmetric M⁻¹, and the eigenvalues of M⁻¹R do not exceed 1.
/// </summary>
internal sealed class Multigrid
{
    /// <summary>The size from which a factorization costs more than a further level.</summary>
    private const int MostFactored = 1200;

    /// <summary>Makes the coarsest matrix definite. It lies between rounding and the least true eigenvalue of so small a grid.</summary>
    private const double Ridge = 1e-11;

    private readonly SparseRows matrix;
    private readonly double[] diagonal;

    /// <summary>What is added to the diagonal; null for nothing.</summary>
    private readonly double[]? shift;
    private readonly BandFactor? factor;
    private readonly (SparseRows Interpolation, SparseRows Restriction, Multigrid Cycle)? coarser;

    /// <param name="matrix">R, with its diagonal.</param>
    /// <param name="points">Where its unknowns lie.</param>
    public Multigrid(SparseRows matrix, GridPoints points)
    {
        (this.matrix, diagonal) = (matrix, matrix.Diagonal());
        if (matrix.Count <= MostFactored)
        {
            factor = Factor();
            return;
        }

        (GridPoints coarse, SparseRows interpolation) = points.Coarsen();
        int count = coarse.Places.Length;
        SparseRows restriction = interpolation.Transpose(count);
        coarser = (interpolation, restriction, new Multigrid(restriction.Times(matrix.Times(interpolation, count), count), coarse));
    }

    /// <summary>The cycle for another's matrix with more on its diagonal. Coarser grids take that lumped, at little cost.</summary>
    public Multigrid(Multigrid plain, double[] shift)
    {
        (matrix, diagonal, this.shift) = (plain.matrix, Vectors.Sum(plain.diagonal, 1, shift), shift);
        if (plain.coarser is (SparseRows interpolation, SparseRows restriction, Multigrid next))
        {
            coarser = (interpolation, restriction, new Multigrid(next, restriction.Times(shift)));
            return;
        }

        factor = Factor();
    }

    public double[] Cycle(double[] b)
    {
        if (coarser is not (SparseRows interpolation, SparseRows restriction, Multigrid next))
        {
            double[] solution = [.. b];
            factor!.Invert(solution);
            return solution;
        }

        var x = new double[b.Length];
        Sweep(x, b, first: 0, direction: 1);
        double[] correction = next.Cycle(restriction.Times(Residual(x, b)));
        Vectors.AddScaled(x, 1, interpolation.Times(correction));
        Sweep(x, b, first: x.Length - 1, direction: -1);
        return x;
    }

    private BandFactor Factor()
    {
        IEnumerable<(int Row, int Offset, double Value)> upper =
            from row in Enumerable.Range(0, matrix.Count)
            from k in Enumerable.Range(matrix.Starts[row], matrix.Starts[row + 1] - matrix.Starts[row])
            where matrix.Columns[k] >= row
            select (row, matrix.Columns[k] - row, matrix.Values[k]);
        var band = new RowMatrix(matrix.Count, upper.Max(entry => entry.Offset) + 1);
        foreach ((int row, int offset, double value) in upper)
        {
            band[row][offset] += offset == 0 ? value * (1 + Ridge) : value;
        }

        for (int row = 0; shift is not null && row < shift.Length; row++)
        {
            band[row][0] += shift[row];
        }

        return BandFactor.Cholesky(band);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residual(double[] x, double[] b)
    {
        double[] residual = matrix.Times(x);
        for (int i = 0; i < x.Length; i++)
        {
            residual[i] = b[i] - residual[i] - ((shift?[i] ?? 0) * x[i]);
        }

        return residual;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(double[] x, double[] b, int first, int direction)
    {
        for (int i = first; i >= 0 && i < x.Length; i += direction)
        {
            if (diagonal[i] > 0)
            {
                x[i] += (b[i] - matrix.Dot(i, x) - ((shift?[i] ?? 0) * x[i])) * (1 / diagonal[i]);
            }
        }
    }
}
