using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Chooses the rock that counts as zero.</summary>
/// <remarks>
/// No survey sees a level layer, and a network gives the commonest rock of each zero. Where contrasts have one sign, it is the weakest that
/// must have it. A layer that the ground cuts would be seen, and keeps its values.
/// </remarks>
internal static class Background
{
    /// <summary>The share of a layer that may be weaker than its weakest rock by chance.</summary>
    private const double Stray = 0.1;

    /// <summary>The value in each layer of a mesh that is to be zero.</summary>
    /// <param name="mean">Each cell's mean.</param>
    /// <param name="deviation">Its standard deviation.</param>
    /// <param name="mesh">The cells.</param>
    /// <param name="layout">The survey. Only the cells under it count.</param>
    /// <param name="sign">That of the contrasts; 0 if they may have either.</param>
    public static double[] Zeros(double[] mean, double[] deviation, Mesh mesh, SurveyLayout layout, int sign)
    {
        int vertical = mesh.Axes.Count - 1;
        (double From, double To)[] spans = [.. new[] { layout.X, layout.Y }.Take(vertical).Select(axis => (axis.Min(), axis.Max()))];
        bool IsSurveyed(int cell, int axis) => mesh.Centre(cell, axis) >= spans[axis].From && mesh.Centre(cell, axis) <= spans[axis].To;
        List<int>[] layers = [.. Enumerable.Range(0, mesh.Axes[vertical].Count).Select(_ => new List<int>())];
        for (int cell = 0; cell < mesh.Count && sign != 0; cell++)
        {
            if (IsSurveyed(cell, 0) && IsSurveyed(cell, vertical - 1))
            {
                layers[mesh.Position(cell, vertical)].Add(cell);
            }
        }

        double Weakest(List<int> cells) => Math.Min(
            OrderStatistics.Quantile(cells.Select(cell => sign * mean[cell]), Stray),
            cells.Min(cell => (sign * mean[cell]) + deviation[cell]));
        int whole = Math.Max(1, layers.Max(layer => layer.Count));
        return Array.ConvertAll(layers, layer => layer.Count < whole ? 0 : sign * Math.Min(0, Weakest(layer)));
    }
}
