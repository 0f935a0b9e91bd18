namespace Chi2Plugins.Solver;

/// <summary>Judges how far from the reference the model reaches, which focusing stabilizers need to know.</summary>
/// <remarks>
/// Smoothing operators can hardly tell a small strong feature from a larger and weaker one, so focusing without a limit ends in spikes.
/// A bound near the first, smooth model is taken to be the contrast. The further off it is, the less it says, and the
/// nearer the judgement comes to that model's own peak.
/// </remarks>
/// <param name="Size">The contrast; 0 until there is a model.</param>
/// <param name="IsKnown">Whether it was given, or a bound had a say in it.</param>
internal readonly record struct ExpectedContrast(double Size, bool IsKnown)
{
    /// <summary>Up to this multiple of the smooth model's peak, a bound is trusted.</summary>
    private const double Trusted = 3;

    /// <param name="smooth">The first model, less the reference.</param>
    /// <param name="box">The bounds, less the reference.</param>
    public static ExpectedContrast Of(double[] smooth, Box box)
    {
        ExpectedContrast greatest = default;
        for (int cell = 0; cell < smooth.Length; cell++)
        {
            double size = Math.Abs(smooth[cell]), bound = Math.Abs(smooth[cell] > 0 ? box.Upper[cell] : box.Lower[cell]);
            double contrast = bound <= Trusted * size ? bound : size * Math.Max(1, Trusted * Trusted * size / bound);
            greatest = contrast > greatest.Size ? new(contrast, IsKnown: bound < Trusted * Trusted * size) : greatest;
        }

        return greatest;
    }
}
