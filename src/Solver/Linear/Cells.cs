using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Moves between whole models and lists of cells.</summary>
internal static class Cells
{
    public static double[] Gather(this double[] model, int[] cells)
    {
        var values = new double[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            values[i] = model[cells[i]];
        }

        return values;
    }

    public static double[] Scatter(this double[] values, int[] cells, int cellCount)
    {
        var model = new double[cellCount];
        for (int i = 0; i < cells.Length; i++)
        {
            model[cells[i]] = values[i];
        }

        return model;
    }

    public static GridPoints Points(Mesh mesh, int[] cells) => new(
        [.. mesh.Axes.Select(axis => Enumerable.Range(0, axis.Count).Select(axis.Centre).ToArray())],
        Array.ConvertAll(cells, cell => mesh.GridIndices[cell]));

    /// <summary>All cells, ordered so that a penalty's band is narrow: as the model has them, or with the shortest axis fastest.</summary>
    public static int[] BandOrder(Mesh mesh, PenaltyMatrix penalty)
    {
        int[] natural = [.. Enumerable.Range(0, mesh.Count)];
        if (penalty.Bandwidth(natural) <= 3)
        {
            return natural;
        }

        int[] sorted = [.. natural], keys = new int[mesh.Count];
        foreach (int axis in Enumerable.Range(0, mesh.Axes.Count).OrderByDescending(axis => mesh.Axes[axis].Count))
        {
            for (int cell = 0; cell < keys.Length; cell++)
            {
                keys[cell] = (keys[cell] * mesh.Axes[axis].Count) + mesh.Position(cell, axis);
            }
        }

        Array.Sort(keys, sorted);
        return penalty.Bandwidth(sorted) < penalty.Bandwidth(natural) ? sorted : natural;
    }
}
