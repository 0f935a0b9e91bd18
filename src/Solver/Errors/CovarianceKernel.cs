using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A covariance K among a few hundred data, of which <see cref="Reml"/> finds the weight.</summary>
public sealed class CovarianceKernel
{
    private CovarianceKernel(RowMatrix lower) => Lower = lower;

    /// <summary>Its lower triangle.</summary>
    internal RowMatrix Lower { get; }

    /// <summary>That of a term of size 1.</summary>
    /// <param name="term">The term.</param>
    /// <param name="length">Its length, if it is correlated.</param>
    /// <param name="data">The indexes of the data.</param>
    public static CovarianceKernel Of(ErrorTerm term, double length, int[] data) =>
        term.Basis is SparseRows basis ? OfShapes(basis, data) : new(Correlations(term, length, data));

    /// <summary>The sum of the outer products of some vectors.</summary>
    /// <param name="roots">The vectors.</param>
    /// <param name="count">The length of each.</param>
    public static CovarianceKernel OfRoots(IReadOnlyList<double[]> roots, int count)
    {
        var rows = new RowMatrix(Math.Max(1, roots.Count), count);
        foreach ((int i, double[] root) in roots.Index())
        {
            root.CopyTo(rows[i]);
        }

        return new(Products.Gram(rows, CancellationToken.None));
    }

    /// <summary>That of independent errors.</summary>
    public static CovarianceKernel OfDiagonal(double[] variances)
    {
        var lower = new RowMatrix(variances.Length, variances.Length);
        foreach ((int i, double variance) in variances.Index())
        {
            lower[i][i] = variance;
        }

        return new(lower);
    }

    /// <summary>That of the same errors, with each datum's times a factor.</summary>
    public CovarianceKernel Scaled(double[] factors)
    {
        var lower = new RowMatrix(factors.Length, factors.Length);
        for (int i = 0; i < factors.Length; i++)
        {
            Lower[i].CopyTo(lower[i]);
            Vectors.Scale(lower[i], factors);
            Vectors.Scale(lower[i], factors[i]);
        }

        return new(lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowMatrix Correlations(ErrorTerm term, double length, int[] data)
    {
        var lower = new RowMatrix(data.Length, data.Length);
        for (int i = 0; i < data.Length; i++)
        {
            Span<double> row = lower[i];
            for (int j = 0; j <= i; j++)
            {
                double square = 0;
                foreach (double[] axis in term.Places!)
                {
                    double offset = axis[data[i]] - axis[data[j]];
                    square += offset * offset;
                }

                row[j] = term.Correlation!(square / (length * length));
            }
        }

        return lower;
    }

    private static CovarianceKernel OfShapes(SparseRows basis, int[] data)
    {
        Dictionary<int, double[]> shapes = [];
        foreach ((int i, int datum) in data.Index())
        {
            for (int k = basis.Starts[datum]; k < basis.Starts[datum + 1]; k++)
            {
                if (!shapes.TryGetValue(basis.Columns[k], out double[]? shape))
                {
                    shape = new double[data.Length];
                    shapes.Add(basis.Columns[k], shape);
                }

                shape[i] = basis.Values[k];
            }
        }

        return OfRoots([.. shapes.Values], data.Length);
    }
}
