using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>The part of a mesh with three axes that is drawn: in plan, all but the padding.</summary>
internal sealed class Window
{
    private readonly int[][] positions;

    public Window(Mesh mesh, double[][]? stations)
    {
        (Mesh, Stations) = (mesh, stations ?? [[], [], []]);
        Scale east = SectionView.Across(mesh.Axes[0], Stations[0]), north = SectionView.Across(mesh.Axes[1], Stations[1]);
        Span = Math.Max(east.Length, north.Length);
        (East, North) = (Along(0, east.Min, east.Max), Along(1, north.Min, north.Max));
        int[] columns = Within(mesh.Axes[0], East), rows = Within(mesh.Axes[1], North);
        int[] layers = [.. Enumerable.Range(0, mesh.Axes[2].Count).OrderByDescending(mesh.Axes[2].Centre)];
        int air = Array.FindIndex(layers, k => rows.Any(j => columns.Any(i => mesh.CellAt(i, j, k) >= 0)));
        positions = [columns, rows, layers[Math.Max(air, 0)..]];
    }

    public Mesh Mesh { get; }

    /// <summary>Three arrays, which are empty when the data have no place.</summary>
    public double[][] Stations { get; }

    public Scale East { get; }

    public Scale North { get; }

    /// <summary>The length of the longer side.</summary>
    public double Span { get; }

    public bool IsCropped => positions[0].Length < Mesh.Axes[0].Count || positions[1].Length < Mesh.Axes[1].Count;

    /// <summary>The intervals of an axis that are seen. Layers are in order from the highest ground down.</summary>
    public int[] Positions(int axis) => positions[axis];

    /// <summary>Whether a place is in view in plan.</summary>
    public bool Shows(double[] place) => East.Share(place[0]) is >= 0 and <= 1 && North.Share(place[1]) is >= 0 and <= 1;

    /// <summary>A scale for part of an axis, in the unit that suits all of it.</summary>
    public Scale Along(int axis, double min, double max) =>
        Scale.Coordinate(Mesh.Axes[axis].Quantity, min, max, axis < 2 && Mesh.Axes.Take(2).Any(IsFar) ? double.MaxValue : Span);

    /// <summary>The middle of an interval in words, such as "northing 6007.125 km".</summary>
    public string Describe(int axis, int position) => DescribePlace(axis, Mesh.Axes[axis].Centre(position));

    /// <summary>Any place on an axis likewise, to a tenth of its cell or finer.</summary>
    public string DescribePlace(int axis, double metres)
    {
        double unit = Along(axis, 0, 1).LabelUnit, width = Mesh.Axes[axis].Width(Math.Max(0, Mesh.Axes[axis].Locate(metres)));
        int decimals = Math.Clamp(2 - (int)Math.Floor(Math.Log10(width / unit)), 0, unit == 1 ? 15 : 3);
        Quantity quantity = Mesh.Axes[axis].Quantity;
        string place = Numbers.Format(Math.Round(metres / unit, decimals), digits: 10);
        return $"{quantity.Name.ToLowerInvariant()} {place} {(unit == 1 ? quantity.Unit : "km")}".TrimEnd();
    }

    /// <summary>The cells in view at one position on an axis.</summary>
    public Plane Cut(int axis, int position) => axis switch
    {
        0 => Gather(1, 2, (j, k) => Mesh.CellAt(position, j, k)),
        1 => Gather(0, 2, (i, k) => Mesh.CellAt(i, position, k)),
        _ => Gather(0, 1, (i, j) => Mesh.CellAt(i, j, position)),
    };

    /// <summary>The cells that a function picks for each place in view on two axes.</summary>
    public Plane Gather(int first, int second, Func<int, int, int> cellAt)
    {
        List<int> active = [], cells = [];
        foreach (int j in positions[second])
        {
            foreach (int i in positions[first])
            {
                if (cellAt(i, j) is >= 0 and int cell)
                {
                    active.Add(i + (Mesh.Axes[first].Count * j));
                    cells.Add(cell);
                }
            }
        }

        return new Plane(new Mesh([Mesh.Axes[first], Mesh.Axes[second]], active), [.. cells]);
    }

    /// <summary>Whether its coordinates are a map's, whose labels in metres would be too long.</summary>
    private static bool IsFar(Axis axis) => Math.Abs(axis.Edges[0]) >= 1e5;

    /// <summary>The intervals that reach into a scale; all of them if the survey misses the mesh.</summary>
    private static int[] Within(Axis axis, Scale scale)
    {
        int[] all = [.. Enumerable.Range(0, axis.Count)];
        int[] seen = Array.FindAll(
            all, i => Math.Abs(axis.Centre(i) - ((scale.Min + scale.Max) / 2)) < (scale.Length + (0.999 * axis.Width(i))) / 2);
        return seen.Length > 0 ? seen : all;
    }
}

/// <summary>A slice or a section.</summary>
/// <param name="Mesh">Its geometry, with two axes.</param>
/// <param name="Cells">For each of its cells, that cell's index in the whole model.</param>
internal sealed record Plane(Mesh Mesh, int[] Cells);
