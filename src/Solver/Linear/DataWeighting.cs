using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Solver;

/// <summary>
/// The map W that makes the data's errors white, with standard deviation <see cref="Sigma"/>. That level is kept out of W, so
/// that one factorization serves every noise level, an unknown one included. The solver's damping λ is then α · σ.
/// </summary>
internal sealed class DataWeighting
{
    private readonly double[]? weights;
    private readonly RowMatrix? cholesky;

    public DataWeighting(double[]? sigma, double[,]? covariance)
    {
        if (covariance is not null)
        {
            cholesky = Factor(covariance);
            Sigma = cholesky[0][0];
            Vectors.Scale(cholesky.Entries, 1 / Sigma.Value);
        }
        else if (sigma is not null)
        {
            double least = sigma.Min();
            Sigma = least;
            weights = sigma.Max() == least ? null : [.. sigma.Select(value => least / value)];
        }
    }

    /// <summary>The standard deviation of the weighted data; null when unknown.</summary>
    public double? Sigma { get; }

    public bool IsDiagonal => cholesky is null;

    public bool IsSameAs(DataWeighting other) =>
        weights.AsSpan().SequenceEqual(other.weights) && (cholesky?.Entries).AsSpan().SequenceEqual(other.cholesky?.Entries);

    /// <summary>Overwrites data with W · data.</summary>
    public void Apply(Span<double> data)
    {
        if (weights is not null)
        {
            Vectors.Scale(data, weights);
        }

        for (int i = 0; i < cholesky?.Rows; i++)
        {
            data[i] = (data[i] - Vectors.Dot(cholesky[i][..i], data)) / cholesky[i][i];
        }
    }

    /// <summary>Overwrites data with Wᵀ · data.</summary>
    public void ApplyTransposed(Span<double> data)
    {
        if (weights is not null)
        {
            Vectors.Scale(data, weights);
        }

        for (int i = data.Length - 1; cholesky is not null && i >= 0; i--)
        {
            data[i] /= cholesky[i][i];
            Vectors.AddScaled(data[..i], -data[i], cholesky[i]);
        }
    }

    private static RowMatrix Factor(double[,] covariance)
    {
        try
        {
            Matrix<double> factor = Matrix<double>.Build.DenseOfArray(covariance).Cholesky().Factor;
            var rows = new RowMatrix(factor.RowCount, factor.RowCount);
            factor.ToRowMajorArray().CopyTo(rows.Entries, 0);
            return rows;
        }
        catch (ArgumentException error)
        {
            throw new InputException(
                "The data's covariance matrix is not positive definite. Check its entries, or add a small variance to its diagonal.", error);
        }
    }
}
