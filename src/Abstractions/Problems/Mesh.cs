namespace Chi2Plugins;

/// <summary>The model's geometry: the active cells of a tensor grid with axes (t), (x, z) or (x, y, z).</summary>
/// <remarks>
/// A <em>cell</em> is an index into the model. A <em>grid index</em> counts active and inactive places alike, first axis fastest.
/// </remarks>
public sealed class Mesh
{
    private readonly Axis[] axes;
    private readonly int[] strides;
    private readonly int[] gridIndices;
    private readonly int[] cells;

    /// <summary>Each cell's interval on each axis. Working them out takes two divisions, and they are wanted all the time.</summary>
    private readonly int[][] intervals;
    private readonly double smallestVolume;

    /// <summary>Creates a mesh.</summary>
    /// <param name="axes">One to three axes.</param>
    /// <param name="active">The grid index of each cell, in the model's order; null for the whole grid in grid order.</param>
    public Mesh(IEnumerable<Axis> axes, IEnumerable<int>? active = null)
    {
        this.axes = [.. axes];
        ArgumentOutOfRangeException.ThrowIfZero(this.axes.Length, nameof(axes));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(this.axes.Length, 3, nameof(axes));
        strides = new int[this.axes.Length];
        int size = 1;
        smallestVolume = 1;
        foreach ((int i, Axis axis) in this.axes.Index())
        {
            strides[i] = size;
            size = checked(size * axis.Count);
            smallestVolume *= Enumerable.Range(0, axis.Count).Min(axis.Width);
        }

        gridIndices = [.. active ?? Enumerable.Range(0, size)];
        cells = new int[size];
        Array.Fill(cells, -1);
        for (int cell = 0; cell < gridIndices.Length; cell++)
        {
            cells[gridIndices[cell]] = cell;
        }

        intervals = [.. this.axes.Select((axis, i) => Array.ConvertAll(gridIndices, index => index / strides[i] % axis.Count))];
    }

    /// <summary>The axes; elevation, where there is one, comes last.</summary>
    public IReadOnlyList<Axis> Axes => axes;

    /// <summary>The number of active cells, n.</summary>
    public int Count => gridIndices.Length;

    internal int[] GridIndices => gridIndices;

    /// <summary>Whether its coordinates only count its cells.</summary>
    internal bool IsIndexed { get; private init; }

    /// <summary>A row of equal cells centred on 0, 1, 2 and so on, for models with no geometry.</summary>
    public static Mesh Indexed(int count) => OfShape(count);

    /// <summary>A grid of unit cells with the first axis fastest. Of several axes the last falls, as the rows of a picture do.</summary>
    /// <param name="counts">The number of cells along each of one to three axes.</param>
    public static Mesh OfShape(params int[] counts) => new(counts.Select((count, axis) =>
        counts.Length == 1 ? Axis.Uniform(new Quantity("Index"), -0.5, count - 0.5, count)
        : axis == counts.Length - 1 ? Axis.Uniform(new Quantity("z"), 0.5, 0.5 - count, count)
        : Axis.Uniform(new Quantity(axis == 0 ? "x" : "y"), -0.5, count - 0.5, count)))
    {
        IsIndexed = true,
    };

    internal bool HasCellsOf(Mesh other) => gridIndices.AsSpan().SequenceEqual(other.gridIndices) && axes.Length == other.axes.Length
        && axes.Zip(other.axes).All(pair => pair.First.Edges.SequenceEqual(pair.Second.Edges));

    /// <summary>The interval of an axis in which a cell lies.</summary>
    public int Position(int cell, int axis) => intervals[axis][cell];

    /// <summary>The cell at one position for each axis, or −1 where that place is inactive or off the grid.</summary>
    public int CellAt(params ReadOnlySpan<int> positions)
    {
        int index = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            if (positions[axis] < 0 || positions[axis] >= axes[axis].Count)
            {
                return -1;
            }

            index += positions[axis] * strides[axis];
        }

        return cells[index];
    }

    /// <summary>The cell that lies <paramref name="offset"/> places further along an axis, or −1 where there is none.</summary>
    public int Neighbour(int cell, int axis, int offset = 1) =>
        (uint)(Position(cell, axis) + offset) < (uint)axes[axis].Count ? cells[gridIndices[cell] + (offset * strides[axis])] : -1;

    /// <summary>A coordinate of a cell's centre.</summary>
    public double Centre(int cell, int axis) => axes[axis].Centre(Position(cell, axis));

    /// <summary>A cell's extent along an axis.</summary>
    public double Width(int cell, int axis) => axes[axis].Width(Position(cell, axis));

    /// <summary>A cell's volume over that of the grid's smallest, so that it is 1 on an even mesh in any unit.</summary>
    public double RelativeVolume(int cell)
    {
        double volume = 1;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            volume *= Width(cell, axis);
        }

        return volume / smallestVolume;
    }
}
