using Chi2Plugins.Numerics;

namespace Chi2Plugins.Stages;

/// <summary>Inverts again under white noise alone, where the search for the errors left no more than a modest regional field.</summary>
/// <remarks>
/// Such a field may be only the flanks of a wide or deep body. A true one goes on beyond the survey, so a model can mimic it only with
/// material at the survey's rim.
/// </remarks>
internal static class PlainTrial
{
    /// <summary>The rim is what lies beyond this share of the stations' span.</summary>
    private const double Inner = 0.9;

    /// <summary>How much more of its material a plain model may have there.</summary>
    private const double MostGain = 0.01;

    /// <param name="errors">What the search found.</param>
    /// <param name="parts">What each of its terms holds of the data.</param>
    /// <param name="data">The data. No flank is larger than their range.</param>
    public static bool IsWorthwhile(ErrorModel errors, IEnumerable<double[]> parts, double[] data) =>
        errors.Terms.All(sized => sized.Term.IsRegional)
        && parts.All(part => Vectors.Norm(part) / Math.Sqrt(part.Length) <= data.Max() - data.Min());

    /// <param name="found">What the search found.</param>
    /// <param name="pilot">The fit with which it ended.</param>
    /// <param name="run">Inverts from the start under given errors, for a purpose.</param>
    public static Fit Run(ErrorModel found, Fit pilot, Func<ErrorModel, string, Fit> run)
    {
        Fit plain = run(found with { Terms = [] }, "white noise alone");
        double[][] plan = pilot.Problem.Data.Stations?[..^1] ?? [];
        bool fits = plain.MisfitPerDatum < Math.Max(1, pilot.MisfitPerDatum) + plain.ChanceMisfit;
        if (found.Terms is [] || (fits && RimShare(plain, plan) <= RimShare(pilot, plan) + MostGain))
        {
            return plain;
        }

        plain.Because(
            fits ? "It mimics the regional field with material at the survey's rim." : "It does not fit without a regional field.");
        return run(found, "the regional field that was found");
    }

    private static double RimShare(Fit fit, double[][] plan)
    {
        Mesh mesh = fit.Problem.Mesh;
        (double Middle, double Reach)[] spans =
            [.. plan.Take(mesh.Axes.Count).Select(axis => ((axis.Min() + axis.Max()) / 2, Inner * (axis.Max() - axis.Min()) / 2))];
        bool IsAtRim(int cell) => spans.Where((span, axis) => Math.Abs(mesh.Centre(cell, axis) - span.Middle) > span.Reach).Any();

        double[] masses = [.. fit.Departure.Select((value, cell) => Math.Abs(value) * mesh.RelativeVolume(cell))];
        return masses.Where((_, cell) => IsAtRim(cell)).Sum() / masses.Sum();
    }
}
