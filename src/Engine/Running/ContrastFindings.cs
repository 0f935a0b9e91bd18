using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Says where a bound was not taken for the contrast of bodies, as the user may have meant it.</summary>
internal static class ContrastFindings
{
    public static void Raise(PassFit fit)
    {
        (Prior prior, double[] departure) = (fit.Problem.Prior, fit.Departure);
        int strongest = Enumerable.Range(0, departure.Length).MaxBy(cell => Math.Abs(departure[cell]));
        double limit = (departure[strongest] > 0 ? prior.Upper : prior.Lower)?[strongest] ?? double.PositiveInfinity;
        double peak = Math.Abs(departure[strongest]), bound = Math.Abs(limit - (prior.Reference?[strongest] ?? 0));
        double expected = prior.Reweights ? fit.State.Iterate.Contrast.Size : 0;
        if ((prior.Reweights || prior.Stabilizer.TakesBelief) && double.IsFinite(bound) && Math.Max(peak, expected) < bound / 2)
        {
            Finding.Raise("loose-bound", Invariant($"The bound of {bound:G3} lies so far beyond a smooth model that it was not taken ")
                + Invariant($"for the bodies' contrast, and they reach only {peak:G3}. If it is their contrast, give it with --contrast."));
        }
    }
}
