using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>The factor L of a positive definite matrix LLᵀ, worked out in place from its lower triangle.</summary>
internal sealed class DenseCholesky
{
    /// <summary>A pivot that rounding has spoilt is raised to the rounding error of its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseCholesky(RowMatrix matrix)
    {
        Factor = matrix;
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = matrix[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(matrix[j][..j], row)) / matrix[j][j];
            }

            row[i] = Math.Sqrt(Math.Max(row[i] - Vectors.SquaredNorm(row[..i]), 1e-15 * row[i]));
        }
    }

    /// <summary>L.</summary>
    public RowMatrix Factor { get; }

    public double LogDeterminant => 2 * Enumerable.Range(0, Factor.Rows).Sum(i => Math.Log(Factor[i][i]));

    /// <summary>(LLᵀ)⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = [.. b];
        Factor.SolveLower(x);
        Factor.SolveUpper(x);
        return x;
    }

    /// <summary>The lower triangle of (LLᵀ)⁻¹.</summary>
    public RowMatrix Inverse()
    {
        var inverse = new RowMatrix(Factor.Rows, Factor.Rows);
        Threads.Each(Factor.Rows, Math.Pow(Factor.Rows, 3) / 6, i =>
        {
            inverse[i][i] = 1;
            Factor.SolveUpper(inverse[i][..(i + 1)]);
        });
        return Products.Gram(inverse, CancellationToken.None);
    }
}
