using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>What is checked of a mesh in 2D and 3D alike.</summary>
internal static class MeshChecks
{
    /// <summary>A mesh that stops short of the ground pushes every shallow body into its top layer.</summary>
    /// <param name="mesh">Its last axis falls.</param>
    /// <param name="ground">The elevation of the ground over each column.</param>
    public static void CheckTop(Mesh mesh, double[] ground)
    {
        Axis vertical = mesh.Axes[^1];
        double gap = ground.Min() - vertical.Edges[0];
        if (gap > Math.Max(2 * vertical.Width(0), (vertical.Edges[0] - vertical.Edges[^1]) / 4))
        {
            Finding.Raise("mesh-under-ground",
                Invariant($"The top of the mesh, at {vertical.Edges[0]:G6} m, lies {gap:G4} m under the lowest ground. ")
                + "Check its datum. If the stations are in the air, give their --height or the --topography.");
        }
    }
}
