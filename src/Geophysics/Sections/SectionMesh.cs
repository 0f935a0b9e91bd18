using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>Checks the mesh options, and builds the mesh that they ask for.</summary>
internal static class SectionMesh
{
    private const int MostCells = 10_000_000;
    private static readonly Quantity Distance = new("Distance", "m"), Elevation = new("Elevation", "m");

    /// <param name="options">The mesh, if the user describes it.</param>
    /// <param name="stations">Their distances.</param>
    /// <param name="ground">A cell whose centre is under it belongs to the mesh.</param>
    /// <param name="sensors">The stations' elevations, if the cells around those above the ground must give way to them.</param>
    public static Mesh Build(SurveyOptions options, double[] stations, Surface ground, double[]? sensors)
    {
        if (options.ModelThatGivesMesh() is { } model)
        {
            return ModelFile.ReadMesh(model, [Distance, Elevation]);
        }

        (double[] x, double[] z) = options.Mesh is null ? Design(options, stations, ground) : Read(options.Mesh, ground.MeshTop);
        Axis[] axes = Axes(x, z);
        int columns = axes[0].Count;
        double[] heights = [.. Enumerable.Range(0, columns).Select(column => ground.ElevationAt(axes[0].Centre(column)))];
        double[] ceilings = [.. Enumerable.Range(0, columns).Select(column => (sensors ?? [])
            .Where((level, i) => stations[i] >= x[column] && stations[i] <= x[column + 1] && level >= ground.ElevationAt(stations[i]))
            .DefaultIfEmpty(double.PositiveInfinity).Min())];
        IEnumerable<int> places = Enumerable.Range(0, columns * axes[1].Count);
        var mesh = new Mesh(
            axes, places.Where(i => axes[1].Centre(i / columns) < heights[i % columns] && z[i / columns] <= ceilings[i % columns]));
        MeshChecks.CheckTop(mesh, heights);
        return mesh.Count > 0 ? mesh : throw new InputException(
            "Every cell of the mesh is above the ground. Deepen the mesh, and check the sign and the unit of the elevations.");
    }

    /// <summary>The axes for distances that rise and elevations that fall, in metres.</summary>
    public static Axis[] Axes(double[] x, double[] z)
    {
        RefuseHuge(x.Length - 1, z.Length - 1);
        try
        {
            return [new Axis(Distance, x), new Axis(Elevation, z)];
        }
        catch (ArgumentException error)
        {
            throw new InputException("The mesh has cells of no size. Check its extent and depth.", error);
        }
    }

    private static (double[] X, double[] Z) Read(FileInfo mesh, double top)
    {
        (double[] x, double[] z) = UbcMeshFile.ReadSection(mesh);
        return (x, Array.ConvertAll(z, level => top + level));
    }

    private static (double[] X, double[] Z) Design(SurveyOptions options, double[] stations, Surface ground)
    {
        double metres = options.InMetres(1);
        (double, double)? extent = options.Extent switch
        {
            null or [] when stations.Min() == stations.Max() => throw new InputException(
                "All stations are at one distance, which gives the mesh no width. Check the distances, or set --extent (Problem:Extent)."),
            null or [] => null,
            [double left, double right] when left < right && double.IsFinite(right - left) => (left * metres, right * metres),
            _ => throw new InputException("Problem:Extent needs two numbers, the left end and then a greater right end, such as 0 500."),
        };
        return SectionDesign.Choose(stations, ground, options.Grid is null ? null : ParseGrid(options), extent, options.DepthInMetres(),
            options.CellInMetres());
    }

    private static (int Columns, int Layers) ParseGrid(SurveyOptions options)
    {
        if (options.GridCounts() is not [> 0 and int columns, > 0 and int layers])
        {
            throw new InputException($"Problem:Grid is '{options.Grid}'. Give columns by layers, such as 50x5.");
        }

        RefuseHuge(columns, layers);
        return (columns, layers);
    }

    private static void RefuseHuge(long columns, long layers)
    {
        if (columns * layers > MostCells)
        {
            throw new InputException($"A mesh of {columns} by {layers} cells is above the limit of {MostCells}. Use fewer cells.");
        }
    }
}
