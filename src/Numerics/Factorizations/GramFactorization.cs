namespace Chi2Plugins.Numerics;

/// <summary>Tridiagonalizes the smaller of HHᵀ and HᵀH. It is the fastest way, but it sees only seven decades of singular values.</summary>
internal sealed class GramFactorization : IRidgeFactorization
{
    private const double RoundingLevel = 1e-14;
    private readonly RowMatrix columns;
    private readonly HouseholderReduction gram;
    private readonly bool isWide;

    /// <param name="columns">The columns of H, one in each row.</param>
    /// <param name="cancellation">Stops the work.</param>
    public GramFactorization(RowMatrix columns, CancellationToken cancellation)
    {
        this.columns = columns;
        isWide = columns.Rows >= columns.Columns;
        gram = new HouseholderReduction(Products.Gram(isWide ? columns : columns.Transpose(), cancellation), cancellation);
    }

    public (double[] Values, double[] Energy) Project(double[] b)
    {
        (double[] squares, double[] components) = gram.T.Decompose(gram.Enter(isWide ? b : columns.Times(b)));
        int rank = 0;
        for (double least = RoundingLevel * squares.FirstOrDefault(); rank < squares.Length && squares[rank] > least; rank++)
        {
            components[rank] *= isWide ? components[rank] : components[rank] / squares[rank];
            squares[rank] = Math.Sqrt(squares[rank]);
        }

        return (squares[..rank], components[..rank]);
    }

    public double Error(double lambda)
    {
        double error = Tridiagonal.Epsilon * gram.T.Norm / (lambda * lambda);
        if (error <= RidgeFactorizations.NegligibleError)
        {
            return error;
        }

        // The matrix may be well conditioned without any damping.
        double leastSquare = gram.T.Decompose(new double[Math.Min(columns.Rows, columns.Columns)]).Values.LastOrDefault();
        return Tridiagonal.Epsilon * gram.T.Norm / ((lambda * lambda) + Math.Max(0, leastSquare));
    }

    public double[] Solve(double[] b, double lambda) =>
        isWide ? columns.Times(gram.Solve(b, lambda * lambda)) : gram.Solve(columns.Times(b), lambda * lambda);

    public double[] Residual(double[] b, double lambda) =>
        isWide ? Vectors.Scaled(gram.Solve(b, lambda * lambda), lambda * lambda) : Vectors.Difference(b, columns.Combine(Solve(b, lambda)));
}
