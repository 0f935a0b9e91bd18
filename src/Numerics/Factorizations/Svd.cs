namespace Chi2Plugins.Numerics;

/// <summary>A singular value σ with its two vectors, so that Av = σu.</summary>
/// <param name="Left">u.</param>
/// <param name="Value">σ.</param>
/// <param name="Right">v.</param>
public sealed record SingularTriplet(double[] Left, double Value, double[] Right);

/// <summary>The singular value decomposition of a matrix that is known by its products.</summary>
public static class Svd
{
    /// <summary>The triplets above the level of rounding, largest first. It takes a product for each row or for each column.</summary>
    /// <param name="rows">The number of rows of A.</param>
    /// <param name="columns">The number of its columns.</param>
    /// <param name="apply">Overwrites its second argument with A times its first.</param>
    /// <param name="applyTransposed">Does the same for Aᵀ.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SingularTriplet[] Of(
        int rows, int columns, Action<double[], double[]> apply, Action<double[], double[]> applyTransposed, CancellationToken cancellation)
    {
        RowMatrix byColumn = columns <= rows
            ? Images(apply, columns, rows, cancellation)
            : Images(applyTransposed, rows, columns, cancellation).Transpose();
        return SingularFactorization.Compute(byColumn, SingularFactorization.RankTolerance, cancellation).Triplets();
    }

    /// <summary>The product with each unit vector, one in each row.</summary>
    private static RowMatrix Images(Action<double[], double[]> product, int count, int length, CancellationToken cancellation)
    {
        var images = new RowMatrix(count, length, zeroed: false);
        var image = new double[length];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var unit = new double[count];
            unit[i] = 1;
            product(unit, image);
            image.CopyTo(images[i]);
        }

        return images;
    }
}
