namespace Chi2Plugins.Solver;

/// <summary>Judges how far from the reference model the bodies reach, which focusing stabilizers need to know.</summary>
/// <remarks>
/// Potential fields can hardly tell a small dense body from a larger and lighter one, so focusing without a limit ends in spikes.
/// A bound is that limit. Where a bound is absent or loose, a multiple of the first, smooth model's peak stands in for it.
/// </remarks>
internal static class Contrast
{
    private const double OverSmoothPeak = 2;

    /// <param name="smooth">The first model, less the reference.</param>
    /// <param name="box">The bounds, less the reference.</param>
    public static double Of(double[] smooth, Box box)
    {
        double contrast = 0;
        for (int cell = 0; cell < smooth.Length; cell++)
        {
            double bound = Math.Abs(smooth[cell] > 0 ? box.Upper[cell] : box.Lower[cell]);
            contrast = Math.Max(contrast, Math.Min(bound, OverSmoothPeak * Math.Abs(smooth[cell])));
        }

        return contrast;
    }
}
