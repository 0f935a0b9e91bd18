using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>The factor L of a positive definite matrix LLᵀ, worked out in place from its lower triangle.</summary>
internal sealed class DenseCholesky
{
    private readonly RowMatrix factor;

    /// <summary>A pivot that rounding has spoilt is raised to the rounding error of its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseCholesky(RowMatrix matrix)
    {
        factor = matrix;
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

    public double LogDeterminant => 2 * Enumerable.Range(0, factor.Rows).Sum(i => Math.Log(factor[i][i]));

    /// <summary>Overwrites b with (L + shift · I)⁻¹b.</summary>
    public void SolveLower(Span<double> b, double shift = 0)
    {
        for (int i = 0; i < factor.Rows; i++)
        {
            b[i] = (b[i] - Vectors.Dot(factor[i][..i], b)) / (factor[i][i] + shift);
        }
    }

    /// <summary>Overwrites b with (L + shift · I)⁻ᵀb. It may be cut short after its last entry that is not zero.</summary>
    public void SolveUpper(Span<double> b, double shift = 0)
    {
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] /= factor[i][i] + shift;
            Vectors.AddScaled(b[..i], -b[i], factor[i]);
        }
    }

    /// <summary>(LLᵀ)⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = [.. b];
        SolveLower(x);
        SolveUpper(x);
        return x;
    }

    /// <summary>The lower triangle of (LLᵀ)⁻¹.</summary>
    public RowMatrix Inverse()
    {
        var inverse = new RowMatrix(factor.Rows, factor.Rows);
        Threads.Each(factor.Rows, Math.Pow(factor.Rows, 3) / 6, i =>
        {
            inverse[i][i] = 1;
            SolveUpper(inverse[i][..(i + 1)]);
        });
        return Products.Gram(inverse, CancellationToken.None);
    }
}
