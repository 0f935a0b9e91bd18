using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Says where a bound was not taken for the contrast of bodies, as the user may have meant it.</summary>
internal static class ContrastFindings
{
    public static void Raise(PassFit fit)
    {
        ExpectedContrast contrast = fit.State.Iterate.Contrast;
        double peak = fit.Departure.Max(Math.Abs), bound = contrast.Bound;
        if (fit.Problem.Prior.Reweights && double.IsFinite(bound) && Math.Max(peak, contrast.Size) < bound / 2)
        {
            Finding.Raise("loose-bound", Invariant($"The bound of {bound:G3} lies so far beyond a smooth model that it was not taken ")
                + Invariant($"for the bodies' contrast, and they reach only {peak:G3}. If it is their contrast, give it with --contrast."));
        }
    }
}
