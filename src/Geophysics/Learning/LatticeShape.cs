namespace Chi2Plugins.Geophysics;

/// <summary>How a lattice is divided. Each shape has a network of its own.</summary>
/// <param name="Name">That of its weights.</param>
/// <param name="Side">The columns across the core.</param>
/// <param name="Layers">The layers.</param>
/// <param name="Growth">How many times as thick as the last each of the lower layers is.</param>
/// <param name="Margins">The edges of the outer columns, in widths of a core column from the core.</param>
internal sealed record LatticeShape(string Name, int Side, int Layers, double Growth, double[] Margins)
{
    public static LatticeShape Map { get; } = new("map", Side: 32, Layers: 20, Growth: 1.18, [1.5, 4.5, 12.5, 42.5]);

    /// <summary>One row of cells, which are as good as endless from south to north.</summary>
    public static LatticeShape Section { get; } = new("section", Side: 128, Layers: 32, Growth: 1.14, [2, 5, 10, 18, 30, 50, 90, 170]);

    public bool IsSection => this == Section;

    /// <summary>The rows of the core, from south to north.</summary>
    public int Rows => IsSection ? 1 : Side;

    public int CoreColumns => Side * Rows;

    public int WholeSide => Side + (2 * Margins.Length);

    public int WholeRows => IsSection ? 1 : WholeSide;

    public int WholeColumns => WholeSide * WholeRows;

    /// <summary>The cell in a column of the core, where those are counted from the south-west with eastings fastest.</summary>
    public int CellOf(int coreColumn, int layer = 0)
    {
        (int row, int place) = Math.DivRem(coreColumn, Side);
        return (layer * WholeColumns) + ((row + ((WholeRows - Rows) / 2)) * WholeSide) + place + Margins.Length;
    }
}
