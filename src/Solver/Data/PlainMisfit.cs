namespace Chi2Plugins.Solver;

/// <summary>χ² under a robust misfit. It takes no notice of the misfit's weights, which could excuse any model.</summary>
/// <remarks>
/// Only bad readings are left out. Those are few, and stand apart from their neighbours or from all the rest, whereas the residuals of
/// a model that does not fit rise out of the noise by degrees.
/// </remarks>
internal static class PlainMisfit
{
    /// <summary>A residual, in standard deviations, that noise reaches once in 16,000 readings.</summary>
    public const double Wild = 4;

    /// <summary>The greatest share of the readings that can be bad.</summary>
    private const double MostBad = 0.25;

    /// <summary>How many times as large as another a residual must be to stand apart from it.</summary>
    private const double Apart = 3;

    /// <param name="residual">The residuals, without the misfit's weights.</param>
    /// <param name="sigma">Their standard deviation.</param>
    /// <param name="neighbours">The nearest datum to each; null to take those before and after it.</param>
    public static double Of(double[] residual, double sigma, int[]? neighbours)
    {
        ILookup<bool, int> byWildness = Enumerable.Range(0, residual.Length).ToLookup(i => Math.Abs(residual[i]) > Wild * sigma);
        double Size(int i) => Math.Abs(residual[i]);
        bool Shares(int i, int other) => other >= 0 && other < residual.Length && residual[other] / residual[i] > 1 / Apart;
        bool IsAlone(int i) => neighbours is null ? !Shares(i, i - 1) && !Shares(i, i + 1) : !Shares(i, neighbours[i]);

        int[] wild = [.. byWildness[true]];
        IEnumerable<int> bad = wild.Length == 0 || wild.Length > MostBad * residual.Length ? []
            : wild.Min(Size) > Apart * byWildness[false].Max(Size) ? wild
            : wild.Where(IsAlone);
        return residual.Length * Enumerable.Range(0, residual.Length).Except(bad).Average(i => residual[i] * residual[i]);
    }
}
