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
            && LooksLikeFill(light, problem.Mesh, problem.Stations!))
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

    /// <summary>Fill is a sizeable part of the survey, wider than it is thick, and comes within a cell of the ground.</summary>
    private static bool LooksLikeFill(BuriedBody body, Mesh mesh, double[][] stations)
    {
        int vertical = mesh.Axes.Count - 1, upwards = Math.Sign(mesh.Axes[vertical].Edges[1] - mesh.Axes[vertical].Edges[0]);
        return body.Width > stations[..^1].Min(axis => axis.Max() - axis.Min()) / 6 && body.Width > body.Top - body.Base
            && body.Core.Any(cell => mesh.Neighbour(cell, vertical, 2 * upwards) < 0);
    }
}
