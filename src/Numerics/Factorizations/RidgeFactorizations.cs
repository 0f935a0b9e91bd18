namespace Chi2Plugins.Numerics;

/// <summary>
/// Picks the quickest factorization of H that is precise enough. H has one of its columns in each row, and may be overwritten.
/// </summary>
internal static class RidgeFactorizations
{
    /// <summary>An error that no comparison of two solutions will notice.</summary>
    public const double NegligibleError = 1e-8;

    /// <summary>Up to this size a true SVD takes under a second.</summary>
    private const int SvdLimit = 400;

    /// <summary>Beyond this size, a sketch that finds no low rank adds little to the cost of a Gram matrix.</summary>
    private const int SketchLimit = 800;

    /// <summary>For seven decades of singular values, as cheaply as can be.</summary>
    public static IRidgeFactorization Quick(RowMatrix columns, CancellationToken cancellation) =>
        new GramFactorization(columns, cancellation);

    /// <summary>For twelve decades of singular values, unless H is both large and of high rank.</summary>
    public static IRidgeFactorization Precise(RowMatrix columns, CancellationToken cancellation) => IsSmall(columns)
        ? SingularFactorization.Compute(columns, SingularFactorization.RankTolerance, cancellation)
        : SingularFactorization.TryLowRank(columns, SingularFactorization.RankTolerance, cancellation) ?? Quick(columns, cancellation);

    /// <summary>For solutions at one damping, however small.</summary>
    public static IRidgeFactorization ForDamping(RowMatrix columns, double lambda, CancellationToken cancellation)
    {
        double RankTolerance() => Math.Clamp(
            Math.Sqrt(NegligibleError) * lambda / Vectors.Norm(columns.Entries), Tridiagonal.Epsilon, SingularFactorization.RankTolerance);
        if (ShorterSide(columns) > SketchLimit)
        {
            return SingularFactorization.TryLowRank(columns, RankTolerance(), cancellation) ?? Quick(columns, cancellation);
        }

        IRidgeFactorization quick = Quick(columns, cancellation);
        return quick.Error(lambda) <= NegligibleError ? quick
            : IsSmall(columns) ? SingularFactorization.Compute(columns, RankTolerance(), cancellation)
            : SingularFactorization.TryLowRank(columns, RankTolerance(), cancellation) ?? quick;
    }

    /// <summary>
    /// Whether <see cref="ForDamping"/> would do noticeably better than a factorization, for an H with this shorter side.
    /// </summary>
    public static bool CanImprove(IRidgeFactorization factorization, double lambda, int shorterSide) =>
        shorterSide <= SvdLimit && factorization.Error(lambda) > NegligibleError;

    private static bool IsSmall(RowMatrix columns) => ShorterSide(columns) <= SvdLimit;

    private static int ShorterSide(RowMatrix columns) => Math.Min(columns.Rows, columns.Columns);
}
