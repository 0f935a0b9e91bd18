namespace Chi2Plugins.Solver;

/// <summary>The range in which rules search for α.</summary>
internal static class AlphaRange
{
    private const double UsualDecades = 2;

    /// <summary>Optima lie where the damping adds about one variance, or more, to the functional. These bracket that.</summary>
    private const double NearOptimalCost = 0.5, NegligibleCost = 0.01;

    /// <summary>Reaches beyond the nodes by a margin, though never down into singular values that are rounding error.</summary>
    /// <param name="spectrum">The nodes.</param>
    /// <param name="decades">The margin; null for the usual one, and as much more below as precise data need.</param>
    public static Spectrum Set(Spectrum spectrum, double? decades)
    {
        double margin = Math.Pow(10, decades ?? UsualDecades), least = spectrum.Gamma[^1];
        if (!spectrum.IsTruncated)
        {
            least = decades is null ? Undamped(spectrum, least / margin) : least / margin;
        }

        least = Math.Max(least, spectrum.AccurateFrom);
        return spectrum with { MinAlpha = least, MaxAlpha = Math.Max(least, spectrum.Gamma[0] * margin) };
    }

    /// <summary>Lowers an α under all the nodes, where its cost goes as α², if an optimum may lie lower still.</summary>
    private static double Undamped(Spectrum spectrum, double alpha)
    {
        double variance = spectrum.IsSigmaKnown ? 1 : spectrum.Remainder / spectrum.RemainderCount;
        double cost = (spectrum with { HeldPenalty = 0 }).Functional(alpha) - spectrum.Remainder;
        return variance > 0 && cost > NearOptimalCost * variance ? alpha * Math.Sqrt(NegligibleCost * variance / cost) : alpha;
    }
}
