using static System.FormattableString;

namespace Chi2Plugins.Interpreters;

/// <summary>Doubts that the bodies' signs and shapes raise.</summary>
internal static class BodyChecks
{
    /// <summary>The share of the anomaly from which negative susceptibility is more than a halo.</summary>
    private const double ReversedShare = 0.1;

    public static void Check(ProblemDefinition problem, BuriedBody[] bodies)
    {
        if (problem.ModelQuantity.IsDensity() && bodies is [{ Peak: < 0 } light, ..] && LooksLikeFill(light, problem.Stations!))
        {
            Finding.Raise("maybe-basin",
                "The strongest body is wide, light and shallow. If it fills a basin or a valley, its floor is found "
                + $"far better with --problem basin{problem.Mesh.Axes.Count}d and the fill's --contrast.");
        }

        double reversed = bodies.Where(body => body.Peak < 0).Sum(body => body.Share);
        if (problem.ModelQuantity.IsSusceptibility() && reversed > ReversedShare)
        {
            Finding.Raise(
                "remanence",
                Invariant($"Bodies of negative susceptibility explain {100 * reversed:F0}% of the anomaly. Rock is never so, ")
                + "but remanence against the present field looks like it, and so does a wrong inclination. "
                + "Check the field. If it is right, --magnetization free finds each body's direction.");
        }
    }

    /// <summary>Fill is a sizeable part of the survey, wider than it is thick, and under hardly any cover.</summary>
    private static bool LooksLikeFill(BuriedBody body, double[][] stations)
    {
        double Distance(int station) => stations[..^1].Select((axis, k) => Math.Abs(axis[station] - body.Centre[k])).Sum();
        double height = body.Top - body.Base, cover = stations[^1][Enumerable.Range(0, stations[0].Length).MinBy(Distance)] - body.Top;
        return body.Width > stations[..^1].Min(axis => axis.Max() - axis.Min()) / 6 && body.Width > height && cover < height / 4;
    }
}
