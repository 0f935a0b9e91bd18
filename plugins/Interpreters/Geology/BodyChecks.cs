using static System.FormattableString;

namespace Chi2Plugins.Interpreters;

/// <summary>Doubts that the bodies' signs and shapes raise.</summary>
internal static class BodyChecks
{
    /// <summary>The share of the anomaly from which negative susceptibility is more than a halo.</summary>
    private const double ReversedShare = 0.1;

    public static void Check(ProblemDefinition problem, BuriedBody[] bodies)
    {
        if (problem.ModelQuantity.IsDensity() && bodies is [{ Peak: < 0 } light, ..]
            && light.Width > light.Top - light.Base && light.Width > problem.Stations![..^1].Min(axis => axis.Max() - axis.Min()) / 6)
        {
            Finding.Raise("maybe-basin",
                "The strongest body is wide and light. If it is the fill of a basin or a valley, its floor is found "
                + $"far better with --problem basin{problem.Mesh.Axes.Count}d and the fill's --contrast.");
        }

        double reversed = bodies.Where(body => body.Peak < 0).Sum(body => body.Share);
        if (problem.ModelQuantity.IsSusceptibility() && reversed > ReversedShare)
        {
            Finding.Raise(
                "remanence",
                Invariant($"Bodies of negative susceptibility explain {100 * reversed:F0}% of the anomaly. Rock is never so, ")
                + "but remanence against the present field looks like it, and so does a wrong inclination or a level left in the data. "
                + "Check the field, and try --regional 0. If the bodies stay, trust their places more than their shapes.");
        }
    }
}
