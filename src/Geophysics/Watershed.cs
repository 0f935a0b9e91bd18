namespace Chi2Plugins.Geophysics;

/// <summary>Parts a model into bodies, by flooding it from its peaks downwards.</summary>
public static class Watershed
{
    /// <summary>The cells of each body, with its peak first. A body has one sign.</summary>
    /// <param name="mesh">The cells.</param>
    /// <param name="contrast">The model less its reference.</param>
    /// <param name="faintest">Cells under this share of the greatest contrast belong to no body.</param>
    /// <param name="saddle">A peak is a body of its own if the way to any higher one falls below this share of its height.</param>
    public static IEnumerable<List<int>> Of(Mesh mesh, double[] contrast, double faintest, double saddle)
    {
        double least = faintest * contrast.Max(Math.Abs);
        int[] cells = [.. Enumerable.Range(0, mesh.Count).Where(cell => Math.Abs(contrast[cell]) > least)
            .OrderByDescending(cell => Math.Abs(contrast[cell]))];
        int[] parent = new int[mesh.Count];
        Array.Fill(parent, -1);
        int PeakOf(int cell)
        {
            while (parent[cell] != cell)
            {
                cell = parent[cell] = parent[parent[cell]];
            }

            return cell;
        }

        foreach (int cell in cells)
        {
            int[] flooded = [.. Neighbours(mesh, cell).Where(other => parent[other] >= 0 && contrast[other] * contrast[cell] > 0)];
            parent[cell] = flooded.Length == 0 ? cell : flooded.MaxBy(other => Math.Abs(contrast[other]));
            int highest = flooded.Select(PeakOf).DefaultIfEmpty(cell).MaxBy(peak => Math.Abs(contrast[peak]));
            foreach (int peak in flooded.Select(PeakOf).Where(peak => contrast[cell] / contrast[peak] > saddle))
            {
                parent[peak] = highest;
            }
        }

        return cells.GroupBy(PeakOf).Select(body => body.ToList());
    }

    internal static IEnumerable<int> Neighbours(Mesh mesh, int cell) =>
        Enumerable.Range(0, 2 * mesh.Axes.Count).Select(side => mesh.Neighbour(cell, side / 2, (side % 2 * 2) - 1))
            .Where(other => other >= 0);
}
