using System.Globalization;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Checks the mesh options, and builds the mesh that they ask for.</summary>
internal static class Section
{
    private const int MostCells = 10_000_000;

    public static Mesh Build(Gravity2DOptions options, double[] stations, Surface ground)
    {
        bool isDescribed = options.Grid is not null || options.Extent is { Length: > 0 } || options.Depth is not null;
        if (options.Mesh is not null && isDescribed)
        {
            throw new InputException("Problem:Mesh is given together with Grid, Extent or Depth. Give either the file or the others.");
        }

        if (options is { Mesh: null, Data: null, Truth: { } model } && !isDescribed)
        {
            return ModelGeometry.Recover(model);
        }

        (double[] x, double[] z) = options.Mesh is null ? Design(options, stations, ground) : UbcMeshFile.ReadSection(options.Mesh);
        Axis[] axes = Axes(x, z);
        int columns = axes[0].Count;
        double[] heights = [.. Enumerable.Range(0, columns).Select(column => ground.ElevationAt(axes[0].Centre(column)))];
        IEnumerable<int> places = Enumerable.Range(0, columns * axes[1].Count);
        var mesh = new Mesh(axes, places.Where(i => axes[1].Centre(i / columns) < heights[i % columns]));
        return mesh.Count > 0 ? mesh : throw new InputException(
            "Every cell of the mesh is above the ground. Deepen the mesh, and check the sign and the unit of the elevations.");
    }

    /// <summary>The axes for distances that rise and elevations that fall, in metres.</summary>
    public static Axis[] Axes(double[] x, double[] z)
    {
        RefuseHuge(x.Length - 1, z.Length - 1);
        try
        {
            return [new Axis(new Quantity("Distance", "m"), x), new Axis(new Quantity("Elevation", "m"), z)];
        }
        catch (ArgumentException error)
        {
            throw new InputException("The mesh has cells of no size. Check its extent and depth.", error);
        }
    }

    private static (double[] X, double[] Z) Design(Gravity2DOptions options, double[] stations, Surface ground)
    {
        double metres = options.MetresPerUnit;
        (double, double)? extent = options.Extent switch
        {
            null or [] when stations.Min() == stations.Max() => throw new InputException(
                "All stations are at one distance, which gives the mesh no width. Check the distances, or set --extent (Problem:Extent)."),
            null or [] => null,
            [double left, double right] when left < right && double.IsFinite(right - left) => (left * metres, right * metres),
            _ => throw new InputException("Problem:Extent needs two numbers, the left end and then a greater right end, such as 0 500."),
        };
        return options.Depth is null or (> 0 and < double.PositiveInfinity)
            ? MeshDesign.Choose(stations, ground, options.Grid is null ? null : ParseGrid(options.Grid), extent, options.Depth * metres)
            : throw new InputException("Problem:Depth counts down from the highest ground. Give a positive number.");
    }

    private static (int Columns, int Layers) ParseGrid(string grid)
    {
        if (Array.ConvertAll(grid.Split('x', 'X', '×'), Count) is not [> 0 and int columns, > 0 and int layers])
        {
            throw new InputException($"Problem:Grid is '{grid}'. Give columns by layers, such as 50x5.");
        }

        RefuseHuge(columns, layers);
        return (columns, layers);

        static int Count(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int count) ? count : 0;
    }

    private static void RefuseHuge(long columns, long layers)
    {
        if (columns * layers > MostCells)
        {
            throw new InputException($"A mesh of {columns} by {layers} cells is above the limit of {MostCells}. Use fewer cells.");
        }
    }
}
