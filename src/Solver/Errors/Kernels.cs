using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The lower triangles of covariances among a few of the data.</summary>
internal static class Kernels
{
    /// <summary>That of a term of size 1, with a length if it is correlated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RowMatrix Of(ErrorTerm term, double length, int[] data)
    {
        if (term.Basis is SparseRows basis)
        {
            return OfShapes(basis, data);
        }

        var kernel = new RowMatrix(data.Length, data.Length);
        for (int i = 0; i < data.Length; i++)
        {
            Span<double> row = kernel[i];
            for (int j = 0; j <= i; j++)
            {
                double square = 0;
                foreach (double[] axis in term.Places!)
                {
                    square += (axis[data[i]] - axis[data[j]]) * (axis[data[i]] - axis[data[j]]);
                }

                row[j] = term.Correlation!(square / (length * length));
            }
        }

        return kernel;
    }

    /// <summary>The sum of the outer products of some vectors, each with a value for each of those data.</summary>
    public static RowMatrix OfRoots(IReadOnlyList<double[]> roots, int count)
    {
        var rows = new RowMatrix(Math.Max(1, roots.Count), count);
        foreach ((int i, double[] root) in roots.Index())
        {
            root.CopyTo(rows[i]);
        }

        return Products.Gram(rows, CancellationToken.None);
    }

    public static RowMatrix OfDiagonal(double[] variances)
    {
        var kernel = new RowMatrix(variances.Length, variances.Length);
        foreach ((int i, double variance) in variances.Index())
        {
            kernel[i][i] = variance;
        }

        return kernel;
    }

    private static RowMatrix OfShapes(SparseRows basis, int[] data)
    {
        Dictionary<int, double[]> shapes = [];
        foreach ((int i, int datum) in data.Index())
        {
            for (int k = basis.Starts[datum]; k < basis.Starts[datum + 1]; k++)
            {
                double[] shape = shapes.GetValueOrDefault(basis.Columns[k]) ?? (shapes[basis.Columns[k]] = new double[data.Length]);
                shape[i] = basis.Values[k];
            }
        }

        return OfRoots([.. shapes.Values], data.Length);
    }
}
