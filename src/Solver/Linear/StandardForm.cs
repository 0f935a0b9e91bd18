using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// min ‖Ax − b‖² + λ² xᵀRx over some cells, the rest being zero, turned into the plain ridge problem of H = A T⁻¹ (Eldén).
/// Directions that R does not penalize are fitted exactly and projected out of the data. H's singular values are then the
/// generalized singular values of (A, L).
/// </summary>
internal sealed class StandardForm
{
    /// <summary>Up to this size a true SVD is cheap enough for a penalty that is factored only once.</summary>
    private const int SvdLimit = 400;

    private readonly int[] cells;
    private readonly int cellCount, freedom;
    private readonly BandFactor factor;
    private readonly IRidgeFactorization ridge;

    /// <summary>An orthonormal basis of the data that unpenalized models predict, and the model that predicts each.</summary>
    private readonly List<double[]> nullData = [], nullModels = [];

    /// <summary>The components of each column of H along <see cref="nullData"/>, before they were removed.</summary>
    private readonly RowMatrix overlap;

    /// <param name="forward">A.</param>
    /// <param name="penalty">R.</param>
    /// <param name="cells">The cells that may vary, in an order that keeps R's band narrow.</param>
    /// <param name="precise">Whether to resolve singular values down to 10⁻¹² of the largest, where that is affordable.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StandardForm(WeightedOperator forward, PenaltyMatrix penalty, int[] cells, bool precise, CancellationToken cancellation)
    {
        (this.cells, cellCount, freedom) = (cells, forward.Columns, forward.Freedom);
        factor = penalty.Factor(cells);
        RowMatrix columns = forward.Gather(cells);
        double size = factor.NullPivots.Length == 0 ? 0 : Vectors.Norm(columns.Entries);
        factor.SolveTransposed(columns);
        foreach (int pivot in factor.NullPivots)
        {
            SetAside(pivot, columns, size);
        }

        overlap = new RowMatrix(cells.Length, nullData.Count);
        for (int j = 0; j < cells.Length; j++)
        {
            for (int k = 0; k < nullData.Count; k++)
            {
                Vectors.AddScaled(columns[j], -(overlap[j][k] = Vectors.Dot(nullData[k], columns[j])), nullData[k]);
            }
        }

        ridge = !precise ? new GramFactorization(columns, cancellation)
            : Math.Min(columns.Rows, columns.Columns) <= SvdLimit ? SingularFactorization.Compute(columns, cancellation)
            : SingularFactorization.TryLowRank(columns, cancellation) ?? (IRidgeFactorization)new GramFactorization(columns, cancellation);
    }

    /// <summary>The number of unpenalized directions, n − p.</summary>
    public int NullCount => nullData.Count;

    public int CellCount => cells.Length;

    /// <summary>The generalized singular values, b's energy at each, and b's energy in all once unpenalized models are fitted.</summary>
    public (double[] Gamma, double[] Energy, double Total) Project(double[] b)
    {
        double[] rest = Deflate(b);
        (double[] gamma, double[] energy) = ridge.Project(rest);
        int count = Math.Clamp(Math.Min(freedom, cells.Length) - NullCount, 0, gamma.Length);
        return (gamma[..count], energy[..count], Vectors.SquaredNorm(rest));
    }

    /// <summary>The minimizer, with a value for every cell of the mesh.</summary>
    public double[] Solve(double[] b, double lambda)
    {
        double[] y = ridge.Solve(Deflate(b), lambda), explained = overlap.Combine(y);
        factor.Solve(y);
        for (int k = 0; k < NullCount; k++)
        {
            Vectors.AddScaled(y, Vectors.Dot(nullData[k], b) - explained[k], nullModels[k]);
        }

        return y.Scatter(cells, cellCount);
    }

    public double[] Residual(double[] b, double lambda) => ridge.Residual(Deflate(b), lambda);

    /// <summary>A solution of Rx = b on the cells that may vary.</summary>
    public double[] InvertPenalty(double[] b)
    {
        double[] x = b.Gather(cells);
        factor.Invert(x);
        return x.Scatter(cells, cellCount);
    }

    private double[] Deflate(double[] b)
    {
        double[] rest = [.. b];
        Vectors.Orthogonalize(rest, nullData);
        return rest;
    }

    /// <summary>Moves an unpenalized column from H into the basis.</summary>
    private void SetAside(int pivot, RowMatrix columns, double operatorSize)
    {
        double[] data = columns[pivot].ToArray(), model = new double[cells.Length];
        columns[pivot].Clear();
        model[pivot] = 1;
        factor.Solve(model);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = 0; k < NullCount; k++)
            {
                double share = Vectors.Dot(nullData[k], data);
                Vectors.AddScaled(data, -share, nullData[k]);
                Vectors.AddScaled(model, -share, nullModels[k]);
            }
        }

        double norm = Vectors.Norm(data);
        if (norm <= 1e-10 * operatorSize * Vectors.Norm(model))
        {
            throw new InputException(
                "The null spaces of the forward operator and the stabilizer intersect: "
                + "some model changes neither the data nor the penalty, "
                + "so there is no unique solution. Lower the derivative order (--order), or add data.");
        }

        nullData.Add(Vectors.Scaled(data, 1 / norm));
        nullModels.Add(Vectors.Scaled(model, 1 / norm));
    }
}
