using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// min ‖Ax − b‖² + λ² xᵀRx over some cells, the rest being zero, turned into the plain ridge problem of H = A T⁻¹, where R = TᵀT.
/// Once the <see cref="NullSpace"/> is taken out, H's singular values are the generalized singular values of (A, L).
/// This is the transformation to standard form (Eldén 1982).
/// </summary>
internal sealed class StandardForm : IRegularizedInverse
{
    /// <summary>A relative error in the minimizer that leaves the objective right to 0.1%.</summary>
    private const double TolerableError = 0.03;

    private readonly int[] cells;
    private readonly int cellCount, freedom;
    private readonly BandFactor factor;
    private readonly IRidgeFactorization ridge;
    private readonly NullSpace nullSpace = new();

    /// <summary>The components of each column of H along the null space's data, before they were removed.</summary>
    private readonly RowMatrix overlap;

    /// <param name="forward">A.</param>
    /// <param name="penalty">R.</param>
    /// <param name="cells">The cells that may vary, in an order that keeps R's band narrow.</param>
    /// <param name="factorize">Factors H, given with one of its columns in each row.</param>
    public StandardForm(WeightedOperator forward, PenaltyMatrix penalty, int[] cells, Func<RowMatrix, IRidgeFactorization> factorize)
    {
        this.cells = cells;
        cellCount = forward.Columns;
        freedom = forward.Freedom;
        factor = penalty.Factor(cells);
        RowMatrix columns = forward.Gather(cells);
        double operatorNorm = factor.NullPivots.Length == 0 ? 0 : Vectors.Norm(columns.Entries);
        factor.SolveTransposed(columns);
        foreach (int pivot in factor.NullPivots)
        {
            nullSpace.Add(factor.NullVector(pivot), columns[pivot].ToArray(), operatorNorm);
            columns[pivot].Clear();
        }

        overlap = new RowMatrix(cells.Length, NullCount);
        for (int j = 0; j < cells.Length; j++)
        {
            for (int k = 0; k < NullCount; k++)
            {
                overlap[j][k] = Vectors.Dot(nullSpace.Data[k], columns[j]);
                Vectors.AddScaled(columns[j], -overlap[j][k], nullSpace.Data[k]);
            }
        }

        ridge = factorize(columns);
    }

    /// <summary>The number of unpenalized directions, n − p.</summary>
    public int NullCount => nullSpace.Count;

    /// <summary>Whether solutions at a damping can be trusted.</summary>
    public bool Resolves(double lambda) => ridge.Error(lambda) <= TolerableError;

    /// <summary>Whether a factorization made for one damping would be noticeably more precise there.</summary>
    public bool Improves(double lambda) => RidgeFactorizations.CanImprove(ridge, lambda, Math.Min(freedom, cells.Length));

    /// <summary>The generalized singular values, b's energy at each, and the energy that no model reaches.</summary>
    public (double[] Gamma, double[] Energy, double Remainder) Project(double[] b)
    {
        double[] rest = nullSpace.Deflate(b);
        (double[] gamma, double[] energy) = ridge.Project(rest);
        int count = Math.Clamp(Math.Min(freedom, cells.Length) - NullCount, 0, gamma.Length);
        gamma = gamma[..count];
        energy = energy[..count];
        double total = Vectors.SquaredNorm(rest);
        double remainder = total - energy.Sum();

        // Precise data leave so little that the difference would be lost to rounding. Far under the nodes, it is the whole residual.
        if (count > 0 && remainder < 1e-8 * total)
        {
            remainder = Vectors.SquaredNorm(ridge.Residual(rest, 1e-8 * gamma[^1]));
        }

        return (gamma, energy, remainder);
    }

    /// <summary>The minimizer, with a value for every cell of the mesh.</summary>
    public double[] Solve(double[] b, double lambda)
    {
        double[] y = ridge.Solve(nullSpace.Deflate(b), lambda);
        double[] explained = overlap.Combine(y);
        factor.Solve(y);
        for (int k = 0; k < NullCount; k++)
        {
            Vectors.AddScaled(y, Vectors.Dot(nullSpace.Data[k], b) - explained[k], nullSpace.Models[k]);
        }

        return y.Scatter(cells, cellCount);
    }

    public Minimum Solve(double[] data, double lambda, double tolerance) => new(Solve(data, lambda), Resolves(lambda));

    public double[] Residual(double[] b, double lambda) => ridge.Residual(nullSpace.Deflate(b), lambda);

    public double[] InvertPenalty(double[] b)
    {
        double[] x = b.Gather(cells);
        factor.Invert(x);
        return x.Scatter(cells, cellCount);
    }
}
