using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The checks of a survey's solution that rest on where things lie, which the solver does not know.</summary>
internal static class SolutionChecks
{
    /// <summary>In g/cc: more than massive ore against any host rock.</summary>
    private const double Densest = 6;

    public static void Check(ProblemDefinition problem, ModelFit fit, double[] reference)
    {
        if (problem is not { ExpectsCompactBodies: true, Stations: { Length: > 1 } stations })
        {
            return;
        }

        if (problem.ModelQuantity.Unit == Quantities.Density.Unit && fit.Model.Max(Math.Abs) is > Densest and double greatest)
        {
            Finding.Raise(
                "contrast-too-large",
                Invariant($"The model reaches a contrast of {greatest:G3} g/cc, which rock does not. ")
                + "Check the units of the data and the distances, and give bounds.");
        }

        if (fit.Regional is double[] regional && problem.Data.Max() - problem.Data.Min() is double range
            && (regional.Min() > problem.Data.Max() + (range / 2) || regional.Max() < problem.Data.Min() - (range / 2)))
        {
            Finding.Raise(
                "regional-outside-data",
                Invariant($"The regional field, about {regional.Average():G3}, lies far outside the data. ")
                + "The model only cancels it; check the sign of the bounds.");
        }

        double[] sizes = [.. fit.Model.Select((value, cell) => Math.Abs(value - reference[cell]))];
        if (PressedEdges(problem.Mesh, sizes) is [_, ..] edges)
        {
            Finding.Raise(
                "body-at-edge",
                $"A body presses on the {string.Join(" and the ", edges)} of the mesh, and may go on beyond it. "
                + "Enlarge the mesh (--depth, --extent), or take out a regional field (--regional).");
        }

        // Only along a profile does each station have a next one.
        if (stations.Length > 2)
        {
            return;
        }

        double[] residuals = [.. fit.WeightedResiduals.Index().OrderBy(pair => stations[0][pair.Index]).Select(pair => pair.Item)];
        double likeness = Vectors.Dot(residuals.AsSpan(1), residuals) / Vectors.Dot(residuals, residuals);
        if (likeness > Math.Max(0.5, 4 / Math.Sqrt(residuals.Length)))
        {
            Finding.Raise(
                "correlated-residuals",
                Invariant($"Neighbouring residuals are alike (correlation {likeness:F2}), which independent errors would not be. ")
                + "The data may be smoothed or interpolated, or hold a signal that the model cannot fit.");
        }
    }

    /// <summary>The sides and the bottom of the mesh where a cell has over half the greatest size.</summary>
    private static string[] PressedEdges(Mesh mesh, double[] sizes)
    {
        (string Low, string High)[] names = mesh.Axes.Count == 2
            ? [("left end", "right end"), ("bottom", "")]
            : [("west side", "east side"), ("south side", "north side"), ("bottom", "")];
        double half = sizes.Max() / 2;
        int[] strong = [.. Enumerable.Range(0, mesh.Count).Where(cell => sizes[cell] > half)];
        return [.. mesh.Axes.Index()
            .Where(axis => axis.Item.Count > 2)
            .SelectMany(axis => strong.Select(cell => mesh.Position(cell, axis.Index))
                .Where(position => position == 0 || position == axis.Item.Count - 1)
                .Select(position =>
                    position == 0 == axis.Item.Edges[0] < axis.Item.Edges[1] ? names[axis.Index].Low : names[axis.Index].High))
            .Where(name => name.Length > 0)
            .Distinct()];
    }
}
