namespace Chi2Plugins;

/// <summary>Finds the cells of a mesh with three axes by their depth under the top of their own column.</summary>
public sealed class Drape
{
    private readonly Mesh mesh;
    private readonly double[] tops;

    /// <summary>Finds the top of each column.</summary>
    public Drape(Mesh mesh)
    {
        (this.mesh, tops) = (mesh, new double[mesh.Axes[0].Count * mesh.Axes[1].Count]);
        Array.Fill(tops, double.NegativeInfinity);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            ref double top = ref tops[mesh.Position(cell, 0) + (mesh.Axes[0].Count * mesh.Position(cell, 1))];
            top = Math.Max(top, mesh.Centre(cell, 2) + (mesh.Width(cell, 2) / 2));
        }

        double highest = tops.Max();
        Depths = [.. Enumerable.Range(0, mesh.Axes[2].Count).Select(layer => highest - mesh.Axes[2].Centre(layer)).Where(depth => depth > 0)
            .Order()];
    }

    /// <summary>The depths of the layers' centres under the highest ground.</summary>
    public double[] Depths { get; }

    /// <summary>The top of a column's highest cell; −∞ if it has none.</summary>
    public double Ground(int column, int row) => tops[column + (mesh.Axes[0].Count * row)];

    /// <summary>The cell at a depth under the top of a column; −1 where there is none.</summary>
    public int CellAt(int column, int row, double depth) =>
        mesh.Axes[2].Locate(Ground(column, row) - depth) is >= 0 and int layer ? mesh.CellAt(column, row, layer) : -1;
}
