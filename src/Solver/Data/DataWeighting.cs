using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Solver;

/// <summary>
/// The map W that makes the data's errors white, with standard deviation <see cref="Sigma"/>. That level is kept out of W, so
/// that one factorization serves every noise level, an unknown one included. The solver's damping λ is then α · σ.
/// W also projects out a trend that is fitted jointly, which is the same as leaving its terms unpenalized.
/// </summary>
internal sealed class DataWeighting
{
    private readonly int dataCount;
    private readonly double[]? weights;
    private readonly RowMatrix? cholesky;

    /// <summary>Sums of the trend's terms, and the same once whitened, when they are orthonormal.</summary>
    private readonly List<double[]> terms = [], whiteTerms = [];

    private readonly bool isTrendJoint;

    /// <summary>Data that only copy others, and so get no weight.</summary>
    private readonly (int Copy, int Original)[] repeats;

    /// <summary>The factor on each white datum: that of a robust misfit's IRLS, or else that of the errors.</summary>
    private readonly double[]? factors;

    /// <summary>Takes the place of the weights and the factors, where the errors have terms.</summary>
    private readonly Whitening? whitening;

    /// <summary>The orthonormal directions that W removes.</summary>
    private List<double[]> removed;

    public DataWeighting(
        int dataCount, double[]? sigma, double[,]? covariance, Trend? trend = null, (int Copy, int Original)[]? repeats = null,
        double[]? factors = null, ErrorModel? errors = null, double? level = null)
    {
        this.repeats = repeats ?? [];
        this.factors = factors ?? errors?.Factors;
        this.dataCount = dataCount;
        Count = dataCount - this.repeats.Length;
        if (covariance is not null)
        {
            cholesky = Factor(covariance);
            Sigma = cholesky[0][0];
            Vectors.Scale(cholesky.Entries, 1 / Sigma.Value);
        }
        else if (sigma is not null)
        {
            double least = level ?? sigma.Min();
            Sigma = least;
            if (sigma.AsSpan().ContainsAnyExcept(least))
            {
                weights = [.. sigma.Select(value => least / value)];
            }
        }

        Sigma = errors?.White ?? Sigma;
        if (errors is { Terms.Length: > 0 })
        {
            whitening = new Whitening(errors, Variances);
        }

        foreach (double[] shape in trend?.Shapes ?? [])
        {
            AddTerm(shape);
        }

        isTrendJoint = trend?.IsJoint == true;
        removed = isTrendJoint ? whiteTerms : [];
    }

    /// <summary>The standard deviation of the weighted data; null when unknown.</summary>
    public double? Sigma { get; }

    /// <summary>The number of data that have weight.</summary>
    public int Count { get; }

    /// <summary>The number of directions that W removes from those data.</summary>
    public int Projected => removed.Count;

    public bool IsDiagonal => cholesky is null && whitening is null;

    /// <summary>The variance of each datum's white noise over σ², with the misfit's weights. That of a copy is vast.</summary>
    public double[] Variances
    {
        get
        {
            double[] variances = [.. Enumerable.Range(0, dataCount).Select(i => Math.Pow(WeightOf(i), -2))];
            foreach ((int copy, _) in repeats)
            {
                variances[copy] = 1e12;
            }

            return variances;
        }
    }

    public IEnumerable<double[]> Removed => removed;

    /// <summary>The weighting that removes some shapes besides a joint trend, so that their sizes are free too.</summary>
    public DataWeighting Freeing(double[][] shapes)
    {
        var freed = (DataWeighting)MemberwiseClone();
        freed.removed = isTrendJoint ? [.. whiteTerms] : [];
        foreach (double[] shape in shapes)
        {
            double[] white = Whitened(shape);
            double whole = Vectors.Norm(white);
            freed.Project(white);
            double size = Vectors.Norm(white);
            if (size > 1e-6 * whole)
            {
                freed.removed.Add(Vectors.Scaled(white, 1 / size));
            }
        }

        return freed;
    }

    public bool IsSameAs(DataWeighting other) => weights.AsSpan().SequenceEqual(other.weights)
        && (cholesky?.Entries).AsSpan().SequenceEqual(other.cholesky?.Entries)
        && factors.AsSpan().SequenceEqual(other.factors)
        && repeats.SequenceEqual(other.repeats)
        && Projected == other.Projected;

    /// <summary>Weighted data with each copy given its original's value.</summary>
    public double[] WithRepeats(double[] data)
    {
        double[] filled = [.. data];
        foreach ((int copy, int original) in repeats)
        {
            filled[copy] = data[original];
        }

        return filled;
    }

    /// <summary>Overwrites data with W · data.</summary>
    public void Apply(Span<double> data)
    {
        Whiten(data);
        Project(data);
    }

    /// <summary>Overwrites data with Wᵀ · data.</summary>
    public void ApplyTransposed(Span<double> data)
    {
        Project(data);
        if (whitening is not null)
        {
            whitening.ApplyTransposed(data);
            ClearRepeats(data);
            return;
        }

        Scale(data, factors);
        Scale(data, weights);
        cholesky?.SolveUpper(data);
    }

    /// <summary>Removes from weighted data the copies, and the directions of a joint trend.</summary>
    public void Project(Span<double> data)
    {
        ClearRepeats(data);
        if (Projected > 0)
        {
            Vectors.Orthogonalize(data, removed);
        }
    }

    /// <summary>Data that W turns into the given ones. There must be no full covariance.</summary>
    public double[] Colour(double[] weighted) =>
        whitening?.Colour(weighted) ?? [.. weighted.Select((value, i) => value / WeightOf(i))];

    /// <summary>The white noise in a weighted residual, over each datum's share of σ and without the misfit's weights.</summary>
    public double[] White(double[] weighted)
    {
        if (whitening is not null)
        {
            return [.. whitening.WhitePart(weighted).Select((value, i) => value * (weights?[i] ?? 1))];
        }

        return factors is null ? weighted : [.. weighted.Zip(factors, (value, by) => value / by)];
    }

    /// <summary>What each term of the errors holds of a residual in the data's unit.</summary>
    public double[][] Parts(double[] residual) => whitening?.Parts(residual) ?? [];

    /// <summary>The sum of the trend's terms that fits some data best.</summary>
    public double[] FitTerms(double[] data)
    {
        double[] white = Whitened(data);
        double[] fit = new double[data.Length];
        foreach ((double[] term, double[] whiteTerm) in terms.Zip(whiteTerms))
        {
            Vectors.AddScaled(fit, Vectors.Dot(whiteTerm, white), term);
        }

        return fit;
    }

    private static void Scale(Span<double> data, double[]? by)
    {
        if (by is not null)
        {
            Vectors.Scale(data, by);
        }
    }

    /// <summary>The entry of a diagonal W, with the misfit's factor.</summary>
    private double WeightOf(int datum) => (weights?[datum] ?? 1) * (factors?[datum] ?? 1);

    private void ClearRepeats(Span<double> data)
    {
        foreach ((int copy, _) in repeats)
        {
            data[copy] = 0;
        }
    }

    private double[] Whitened(double[] data)
    {
        double[] white = [.. data];
        Whiten(white);
        return white;
    }

    private void Whiten(Span<double> data)
    {
        ClearRepeats(data);
        if (whitening is not null)
        {
            whitening.Apply(data);
            ClearRepeats(data);
            return;
        }

        Scale(data, weights);
        cholesky?.SolveLower(data);
        Scale(data, factors);
    }

    /// <summary>Keeps what is new in a term. Data along one line, for one, cannot tell some terms apart.</summary>
    private void AddTerm(double[] term)
    {
        double whole = Vectors.Norm(Whitened(term));

        // Gram-Schmidt, twice, since one pass leaves rounding error along the earlier terms.
        double[] rest = Vectors.Difference(term, FitTerms(term));
        rest = Vectors.Difference(rest, FitTerms(rest));
        double[] white = Whitened(rest);
        double size = Vectors.Norm(white);
        if (size > 1e-9 * whole)
        {
            terms.Add(Vectors.Scaled(rest, 1 / size));
            whiteTerms.Add(Vectors.Scaled(white, 1 / size));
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
                "The data's covariance matrix is not positive definite. Check its entries, or add a small variance to its diagonal.",
                error);
        }
    }
}
