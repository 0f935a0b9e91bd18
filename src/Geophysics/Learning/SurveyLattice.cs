namespace Chi2Plugins.Geophysics;

/// <summary>The cells on which the prior is learned. They scale with the survey, so that every survey looks alike in size.</summary>
/// <remarks>A square core covers the stations, and a few ever wider columns around it hold the geology that goes on beyond them.</remarks>
internal sealed class SurveyLattice
{
    /// <summary>The upper layers are equally thick, in widths of a column, and each lower one is thicker than the last.</summary>
    private const int EvenLayers = 12;
    private const double Thickness = 0.55;

    /// <summary>Half the length of a section's cells, in widths of a column.</summary>
    private const double Endless = 1e5;

    public SurveyLattice(SurveyLayout layout)
    {
        Shape = layout.Shape;
        (double[] x, double[] y) = (layout.X, layout.Y);
        Cell = Math.Max(x.Max() - x.Min(), y.Max() - y.Min()) / Shape.Side;
        Axis east = Around(x), north = Shape.IsSection ? Axis.Uniform(new("Distance"), -Endless * Cell, Endless * Cell, 1) : Around(y);
        Ground = [.. Enumerable.Range(0, Shape.WholeColumns)
            .Select(column => layout.Ground(east.Centre(column % Shape.WholeSide), north.Centre(column / Shape.WholeSide)))];

        List<double> levels = [Enumerable.Range(0, Shape.CoreColumns).Max(column => Ground[Shape.CellOf(column)])];
        for (int layer = 0; layer < Shape.Layers; layer++)
        {
            levels.Add(levels[^1] - (Cell * Thickness * Math.Pow(Shape.Growth, Math.Max(0, layer + 1 - EvenLayers))));
        }

        Mesh = new Mesh([east, north, new Axis(new("Elevation"), levels)]);

        // Rounding must not take a whole layer from level ground.
        AirLayers = Array.ConvertAll(Ground, height => levels.Take(Shape.Layers - 1).Count(top => top > height + (1e-6 * Cell)));
    }

    public LatticeShape Shape { get; }

    /// <summary>The width of a column of the core.</summary>
    public double Cell { get; }

    /// <summary>That of the whole core.</summary>
    public double Width => Cell * Shape.Side;

    /// <summary>All the cells, those in the air too.</summary>
    public Mesh Mesh { get; }

    /// <summary>The ground's elevation over each column.</summary>
    public double[] Ground { get; }

    /// <summary>For each column, how many of its cells reach above the ground.</summary>
    public int[] AirLayers { get; }

    public bool IsRock(int cell) => cell / Shape.WholeColumns >= AirLayers[cell % Shape.WholeColumns];

    public bool IsInCore(int cell) => IsCore(Mesh.Position(cell, 0)) && (Shape.IsSection || IsCore(Mesh.Position(cell, 1)));

    /// <summary>How far a cell's centre lies under the ground.</summary>
    public double DepthOf(int cell) => Ground[cell % Shape.WholeColumns] - Mesh.Centre(cell, 2);

    /// <summary>The column of the core that is nearest to a place.</summary>
    public int CoreColumnAt(double x, double y) => (int)Math.Round(Position(0, x)) + (Shape.Side * (int)Math.Round(Position(1, y)));

    /// <summary>A coordinate as a count of the core's cells along an axis, from the centre of the first to that of the last.</summary>
    public double Position(int axis, double coordinate) => axis switch
    {
        2 => LayerPosition(coordinate),
        1 when Shape.IsSection => 0,
        _ => Math.Clamp((coordinate - Mesh.Axes[axis].Centre(Shape.Margins.Length)) / Cell, 0, Shape.Side - 1),
    };

    /// <summary>How far inside the core a coordinate in plan lies: from 0 at its edges to 1 at its middle.</summary>
    public double Inwardness(int axis, double coordinate) =>
        1 - Math.Abs((2 * (coordinate - Mesh.Axes[axis].Edges[Shape.Margins.Length]) / Width) - 1);

    private bool IsCore(int position) => position >= Shape.Margins.Length && position < Shape.Margins.Length + Shape.Side;

    private double LayerPosition(double elevation)
    {
        Axis down = Mesh.Axes[2];
        int above = Math.Clamp(Enumerable.Range(0, down.Count).Count(layer => down.Centre(layer) > elevation) - 1, 0, down.Count - 2);
        return above + Math.Clamp((down.Centre(above) - elevation) / (down.Centre(above) - down.Centre(above + 1)), 0, 1);
    }

    private Axis Around(double[] places)
    {
        double start = ((places.Min() + places.Max()) / 2) - (Width / 2);
        double[] steps =
        [
            .. Enumerable.Reverse(Shape.Margins).Select(margin => -margin),
            .. Enumerable.Range(0, Shape.Side + 1),
            .. Shape.Margins.Select(margin => Shape.Side + margin),
        ];
        return new Axis(new("Distance"), steps.Select(step => start + (Cell * step)));
    }
}
