using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The checks of a survey's solution that rest on where things lie, which the solver does not know.</summary>
internal static class SolutionChecks
{
    public static void Check(ProblemDefinition problem, ModelPrior prior, ModelFit fit)
    {
        if (problem is not { ExpectsCompactBodies: true, Stations.Length: > 1 } || !fit.HasSignal)
        {
            return;
        }

        RockChecks.Check(problem.ModelQuantity, prior, fit.Model);
        if (fit.Regional is double[] regional && problem.Data.Max() - problem.Data.Min() is double range
            && (regional.Min() > problem.Data.Max() + (range / 2) || regional.Max() < problem.Data.Min() - (range / 2)))
        {
            Finding.Raise(
                "regional-outside-data",
                Invariant($"The regional field, about {regional.Average():G3}, lies far outside the data. ")
                + "The model only cancels it; check the sign of the bounds.");
        }

        CheckEdges(problem, prior, fit);
        CheckResiduals(problem, fit.WeightedResiduals);
    }

    private static void CheckEdges(ProblemDefinition problem, ModelPrior prior, ModelFit fit)
    {
        double[] sizes = [.. fit.Model.Select((value, cell) => Math.Abs(value - prior.Reference[cell]))];
        if (PressedEdges(problem.Mesh, sizes) is not [_, ..] edges)
        {
            return;
        }

        // The data cannot hold a body up beneath a fifth of the survey's width, so more room there would only let it sink.
        ReadOnlySpan<double> levels = problem.Mesh.Axes[^1].Edges;
        double width = problem.Stations![..^1].Min(places => places.Max() - places.Min());
        bool isBounded = double.IsFinite(prior.Lower.Min()) && double.IsFinite(prior.Upper.Max());
        string advice = edges is not ["bottom"] ? "Widen the mesh (--extent), or the survey if the anomaly runs off it."
            : Math.Abs(levels[^1] - levels[0]) < width / 5 ? "Deepen the mesh (--depth)."
            : "A deeper mesh would only let it sink, since the data do not show its base."
                + (isBounded ? "" : " Give its contrast (--contrast) if you know it.");
        string regional = prior.FitsRegional || prior.SeeksRegional ? "" : " It may also be a regional field (--regional 1).";
        Finding.Raise("body-at-edge", $"A body presses on the {string.Join(" and the ", edges)} of the mesh. {advice}{regional}");
    }

    public static void CheckResiduals(ProblemDefinition problem, double[] residuals)
    {
        double likeness = problem.FindNeighbours() is int[] neighbours ? Vectors.Correlation(residuals, neighbours) : 0;
        if (likeness > Math.Max(0.5, 4 / Math.Sqrt(residuals.Length)))
        {
            Finding.Raise(
                "correlated-residuals",
                Invariant($"Neighbouring residuals are alike (correlation {likeness:F2}), which independent errors would not be. ")
                + "The data may be smoothed or interpolated, or hold a signal that the model cannot fit."
                + (problem.Sigma is null ? "" : " If their errors are smaller than stated, give the right ones."));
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
