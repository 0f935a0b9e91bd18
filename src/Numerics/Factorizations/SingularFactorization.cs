namespace Chi2Plugins.Numerics;

/// <summary>A thin SVD, cut at the numerical rank: pivoted Gram-Schmidt, then one-sided Jacobi rotations (Drmač and Veselić).</summary>
/// <param name="left">The left singular vectors, one in each row.</param>
/// <param name="values">The singular values, largest first.</param>
/// <param name="right">The right singular vectors, one in each row.</param>
/// <param name="rankTolerance">The share of the matrix's norm below which singular values were left out.</param>
internal sealed class SingularFactorization(RowMatrix left, double[] values, RowMatrix right, double rankTolerance) : IRidgeFactorization
{
    /// <summary>Singular values above this share of the largest are sure not to be rounding error.</summary>
    public const double RankTolerance = 1e-12;

    private const int MostSweeps = 60;
    private const int SketchSize = 64;
    private const int Oversampling = 10;

    /// <summary>Factors H, given with one of its columns in each row, which is overwritten.</summary>
    public static SingularFactorization Compute(RowMatrix columns, double rankTolerance, CancellationToken cancellation)
    {
        bool isWide = columns.Rows >= columns.Columns;
        (RowMatrix shortSide, double[] values, RowMatrix longSide) =
            Decompose(isWide ? columns.Transpose() : columns, rankTolerance, cancellation);
        return isWide ? new(shortSide, values, longSide, rankTolerance) : new(longSide, values, shortSide, rankTolerance);
    }

    /// <summary>
    /// Factors a large H through a seeded random sketch of its range (Halko, Martinsson and Tropp); null unless its rank is small.
    /// </summary>
    public static SingularFactorization? TryLowRank(RowMatrix columns, double rankTolerance, CancellationToken cancellation)
    {
        var random = new Random(1);
        var mixing = new RowMatrix(columns.Rows, SketchSize);
        foreach (ref double entry in mixing.Entries.AsSpan())
        {
            entry = random.NextDouble() - 0.5;
        }

        RowMatrix range = FactorRows(Products.TransposeTimes(mixing, columns), rankTolerance, cancellation).Basis;
        if (range.Rows > SketchSize - Oversampling)
        {
            return null;
        }

        var reduced = new RowMatrix(columns.Rows, range.Rows);
        Threads.Split(columns.Rows, columns.Entries.Length, (from, to) =>
        {
            for (int j = from; j < to; j++)
            {
                range.Times(columns[j]).CopyTo(reduced[j]);
            }
        });
        (RowMatrix rotation, double[] values, RowMatrix right) = Decompose(reduced.Transpose(), rankTolerance, cancellation);
        return new(Products.TransposeTimes(rotation.Transpose(), range), values, right, rankTolerance);
    }

    public SingularTriplet[] Triplets() => [.. values.Select((value, i) => new SingularTriplet([.. left[i]], value, [.. right[i]]))];

    public (double[] Values, double[] Energy) Project(double[] b)
    {
        double[] components = left.Times(b);
        Vectors.Scale(components, components);
        return (values, components);
    }

    /// <summary>A singular value γ that was left out would have taken the share γ² / (γ² + λ²) of its part of b.</summary>
    public double Error(double lambda) => values.Length == Math.Min(left.Columns, right.Columns)
        ? 0
        : Math.Pow(rankTolerance * values.FirstOrDefault() / lambda, 2);

    public double[] Solve(double[] b, double lambda) => right.Combine(Filter(b, lambda, keepScale: false));

    public double[] Residual(double[] b, double lambda) => Vectors.Difference(b, left.Combine(Filter(b, lambda, keepScale: true)));

    /// <summary>X = Shortᵀ · diag(Values) · Long, where X has no more rows than columns and is overwritten.</summary>
    private static (RowMatrix Short, double[] Values, RowMatrix Long) Decompose(
        RowMatrix x, double rankTolerance, CancellationToken cancellation)
    {
        (RowMatrix coefficients, RowMatrix basis) = FactorRows(x, rankTolerance, cancellation);
        RowMatrix rotation = MakeRowsOrthogonal(coefficients, cancellation);
        double[] values = new double[basis.Rows];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Vectors.Norm(coefficients[i]);
            Vectors.Scale(coefficients[i], 1 / values[i]);
        }

        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, order);
        Array.Reverse(values);
        Array.Reverse(order);
        return (coefficients.Select(order), values, Products.TransposeTimes(rotation.Select(order).Transpose(), basis));
    }

    /// <summary>X = Coefficientsᵀ · Basis, where the basis has as many orthonormal rows as X has numerical rank.</summary>
    private static (RowMatrix Coefficients, RowMatrix Basis) FactorRows(RowMatrix x, double rankTolerance, CancellationToken cancellation)
    {
        RowMatrix coefficients = new(x.Rows, x.Rows), basis = new(x.Rows, x.Columns);
        double[] norms = [.. Enumerable.Range(0, x.Rows).Select(i => Vectors.Norm(x[i]))];
        double negligible = rankTolerance * Vectors.Norm(norms);
        int rank = 0;
        for (; rank < x.Rows && norms.Max() > negligible; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> direction = basis[rank];
            x[Array.IndexOf(norms, norms.Max())].CopyTo(direction);
            for (int k = 0; k < rank; k++)
            {
                Vectors.AddScaled(direction, -Vectors.Dot(basis[k], direction), basis[k]);
            }

            Vectors.Scale(direction, 1 / Vectors.Norm(direction));
            for (int i = 0; i < x.Rows; i++)
            {
                Vectors.AddScaled(x[i], -(coefficients[rank][i] = Vectors.Dot(direction, x[i])), direction);
                norms[i] = Vectors.Norm(x[i]);
            }
        }

        int[] used = [.. Enumerable.Range(0, rank)];
        return (coefficients.Select(used), basis.Select(used));
    }

    /// <summary>Rotates pairs of rows until all are orthogonal, and returns the product of the rotations.</summary>
    private static RowMatrix MakeRowsOrthogonal(RowMatrix x, CancellationToken cancellation)
    {
        var rotation = new RowMatrix(x.Rows, x.Rows);
        for (int i = 0; i < x.Rows; i++)
        {
            rotation[i][i] = 1;
        }

        bool moved = true;
        for (int sweep = 0; moved && sweep < MostSweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            moved = false;
            for (int i = 0; i < x.Rows; i++)
            {
                for (int j = i + 1; j < x.Rows; j++)
                {
                    double a = Vectors.SquaredNorm(x[i]), b = Vectors.SquaredNorm(x[j]), overlap = Vectors.Dot(x[i], x[j]);
                    if (Math.Abs(overlap) > 1e-14 * Math.Sqrt(a) * Math.Sqrt(b))
                    {
                        double ratio = (a - b) / (2 * overlap);
                        double tangent = Math.CopySign(1 / (Math.Abs(ratio) + Math.Sqrt(1 + (ratio * ratio))), ratio);
                        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
                        Vectors.Rotate(x[i], x[j], cosine, cosine * tangent);
                        Vectors.Rotate(rotation[i], rotation[j], cosine, cosine * tangent);
                        moved = true;
                    }
                }
            }
        }

        return moved ? throw new ArithmeticException("The singular value iteration did not converge.") : rotation;
    }

    private double[] Filter(double[] b, double lambda, bool keepScale)
    {
        double[] components = left.Times(b);
        for (int i = 0; i < values.Length; i++)
        {
            components[i] *= values[i] * (keepScale ? values[i] : 1) / ((values[i] * values[i]) + (lambda * lambda));
        }

        return components;
    }
}
