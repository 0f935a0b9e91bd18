using System.Runtime.CompilerServices;

namespace Chi2Plugins.Geophysics;

/// <summary>Parts a model into bodies, by flooding it from its peaks downwards.</summary>
public static class Watershed
{
    /// <summary>The cells of each body, with its peak first. A body has one sign.</summary>
    /// <param name="mesh">The cells.</param>
    /// <param name="contrast">The model less its reference.</param>
    /// <param name="faintest">Cells under this share of the greatest contrast belong to no body.</param>
    /// <param name="saddle">A peak is a body of its own if the way to any higher one falls below this share of its height.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IEnumerable<List<int>> Of(Mesh mesh, double[] contrast, double faintest, double saddle)
    {
        double least = faintest * contrast.Max(Math.Abs);
        int[] cells = [.. Enumerable.Range(0, mesh.Count).Where(cell => Math.Abs(contrast[cell]) > least)];
        Array.Sort(Array.ConvertAll(cells, cell => -Math.Abs(contrast[cell])), cells);
        int[] parent = new int[mesh.Count];
        Array.Fill(parent, -1);
        Span<int> flooded = stackalloc int[2 * mesh.Axes.Count];
        foreach (int cell in cells)
        {
            (int count, int steepest, int highest) = (0, cell, cell);
            for (int side = 0; side < flooded.Length; side++)
            {
                if (Neighbour(mesh, cell, side) is >= 0 and int other && parent[other] >= 0 && contrast[other] * contrast[cell] > 0)
                {
                    flooded[count++] = PeakOf(other, parent);
                    steepest = contrast[other] / contrast[steepest] >= 1 ? other : steepest;
                    highest = contrast[flooded[count - 1]] / contrast[highest] >= 1 ? flooded[count - 1] : highest;
                }
            }

            parent[cell] = steepest;
            foreach (int peak in flooded[..count])
            {
                parent[peak] = contrast[cell] / contrast[peak] > saddle ? highest : parent[peak];
            }
        }

        return cells.GroupBy(cell => PeakOf(cell, parent)).Select(body => body.ToList());
    }

    internal static IEnumerable<int> Neighbours(Mesh mesh, int cell) =>
        Enumerable.Range(0, 2 * mesh.Axes.Count).Select(side => Neighbour(mesh, cell, side)).Where(other => other >= 0);

    private static int Neighbour(Mesh mesh, int cell, int side) => mesh.Neighbour(cell, side / 2, (side % 2 * 2) - 1);

    private static int PeakOf(int cell, int[] parent)
    {
        while (parent[cell] != cell)
        {
            cell = parent[cell] = parent[parent[cell]];
        }

        return cell;
    }
}
