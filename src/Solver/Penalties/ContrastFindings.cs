using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Says where a bound was not taken for the contrast, as the user may have meant it.</summary>
internal static class ContrastFindings
{
    public static void Raise(InversionRequest request, Iterate iterate)
    {
        double peak = Vectors.Difference(iterate.Model, iterate.Reference).Max(Math.Abs), bound = iterate.Contrast.Bound;
        if (request is { AcceptsContrast: true, Reweights: true } && double.IsFinite(bound)
            && Math.Max(peak, iterate.Contrast.Size) < bound / 2)
        {
            Finding.Raise("loose-bound", Invariant($"The bound of {bound:G3} lies so far beyond a smooth model that it was not taken ")
                + Invariant($"for the bodies' contrast, and they reach only {peak:G3}. If it is their contrast, give it with --contrast."));
        }
    }
}
