namespace Chi2Plugins.Geophysics;

/// <summary>The cells on which the prior is learned. They scale with the survey, so that every survey looks alike in size.</summary>
/// <remarks>A square core covers the stations, and a few ever wider columns around it hold the geology that goes on beyond them.</remarks>
internal sealed class SurveyLattice
{
    /// <summary>The columns along a side of the core, and the layers.</summary>
    public const int Side = 32, Layers = 20;

    public const int CoreColumns = Side * Side;

    /// <summary>The upper layers are equally thick, in widths of a column, and each lower one is thicker than the last.</summary>
    private const int EvenLayers = 12;
    private const double Thickness = 0.55, Growth = 1.18;

    /// <summary>The edges of the outer columns, in widths of a core column from the core.</summary>
    private static readonly double[] Margins = [1.5, 4.5, 12.5, 42.5];

    public SurveyLattice(Points stations, Func<double, double, double> ground)
    {
        Cell = Math.Max(stations.X.Max() - stations.X.Min(), stations.Y.Max() - stations.Y.Min()) / Side;
        Axis east = Around(stations.X), north = Around(stations.Y);
        Ground = [.. Enumerable.Range(0, WholeSide * WholeSide)
            .Select(column => ground(east.Centre(column % WholeSide), north.Centre(column / WholeSide)))];

        List<double> levels = [Enumerable.Range(0, CoreColumns).Max(column => Ground[CellOf(column)])];
        for (int layer = 0; layer < Layers; layer++)
        {
            levels.Add(levels[^1] - (Cell * Thickness * Math.Pow(Growth, Math.Max(0, layer + 1 - EvenLayers))));
        }

        Mesh = new Mesh([east, north, new Axis(new("Elevation"), levels)]);

        // Rounding must not take a whole layer from level ground.
        AirLayers = Array.ConvertAll(Ground, height => levels.Take(Layers - 1).Count(top => top > height + (1e-6 * Cell)));
    }

    public static int WholeSide => Side + (2 * Margins.Length);

    /// <summary>The width of a column of the core.</summary>
    public double Cell { get; }

    /// <summary>All the cells, those in the air too.</summary>
    public Mesh Mesh { get; }

    /// <summary>The ground's elevation over each column.</summary>
    public double[] Ground { get; }

    /// <summary>For each column, how many of its cells reach above the ground.</summary>
    public int[] AirLayers { get; }

    /// <summary>The cell in a column of the core, where those are counted from the south-west with eastings fastest.</summary>
    public static int CellOf(int coreColumn, int layer = 0) =>
        (((layer * WholeSide) + (coreColumn / Side) + Margins.Length) * WholeSide) + (coreColumn % Side) + Margins.Length;

    public static int ColumnOf(int cell) => cell % (WholeSide * WholeSide);

    public bool IsRock(int cell) => Mesh.Position(cell, 2) >= AirLayers[ColumnOf(cell)];

    public bool IsInCore(int cell) => IsCore(Mesh.Position(cell, 0)) && IsCore(Mesh.Position(cell, 1));

    /// <summary>How far a cell's centre lies under the ground, in widths of a column.</summary>
    public double DepthOf(int cell) => (Ground[ColumnOf(cell)] - Mesh.Centre(cell, 2)) / Cell;

    /// <summary>The column of the core that is nearest to a place.</summary>
    public int CoreColumnAt(double x, double y) => (int)Math.Round(CorePosition(0, x)) + (Side * (int)Math.Round(CorePosition(1, y)));

    /// <summary>A coordinate in plan as a count of the core's columns, from the centre of the first to that of the last.</summary>
    public double CorePosition(int axis, double coordinate) =>
        Math.Clamp((coordinate - Mesh.Axes[axis].Centre(Margins.Length)) / Cell, 0, Side - 1);

    /// <summary>Interpolates a function of the core's column and layer at the cells of a mesh. Beyond the core, its edges go on.</summary>
    public double[] Resampled(Func<int, int, double> core, Mesh other)
    {
        double[] values = [.. Enumerable.Range(0, Layers * CoreColumns).Select(at => core(at % CoreColumns, at / CoreColumns))];
        (int First, double Share)[] Along(int axis) => [.. Enumerable.Range(0, other.Axes[axis].Count).Select(index =>
        {
            double place = other.Axes[axis].Centre(index), position = axis < 2 ? CorePosition(axis, place) : LayerPosition(place);
            int first = Math.Min((int)position, (axis < 2 ? Side : Layers) - 2);
            return (first, position - first);
        })];

        (int First, double Share)[] east = Along(0), north = Along(1), down = Along(2);
        double At(int cell)
        {
            (int i, double x) = east[other.Position(cell, 0)];
            (int j, double y) = north[other.Position(cell, 1)];
            (int k, double z) = down[other.Position(cell, 2)];
            double InRow(int at) => double.Lerp(values[at], values[at + 1], x);
            double InLayer(int at) => double.Lerp(InRow(at), InRow(at + Side), y);
            int corner = i + (Side * j) + (CoreColumns * k);
            return double.Lerp(InLayer(corner), InLayer(corner + CoreColumns), z);
        }

        return [.. Enumerable.Range(0, other.Count).Select(At)];
    }

    private static bool IsCore(int position) => position >= Margins.Length && position < Margins.Length + Side;

    /// <summary>An elevation as a count of layers, from the centre of the first to that of the last.</summary>
    private double LayerPosition(double elevation)
    {
        Axis down = Mesh.Axes[2];
        int above = Math.Clamp(Enumerable.Range(0, Layers).Count(layer => down.Centre(layer) > elevation) - 1, 0, Layers - 2);
        return above + Math.Clamp((down.Centre(above) - elevation) / (down.Centre(above) - down.Centre(above + 1)), 0, 1);
    }

    private Axis Around(double[] places)
    {
        double start = ((places.Min() + places.Max()) / 2) - (Cell * Side / 2);
        double[] steps =
        [
            .. Enumerable.Reverse(Margins).Select(margin => -margin),
            .. Enumerable.Range(0, Side + 1),
            .. Margins.Select(margin => Side + margin),
        ];
        return new Axis(new("Distance"), steps.Select(step => start + (Cell * step)));
    }
}
