namespace Chi2Plugins.Formats;

/// <summary>A model as an array of its grid's shape, indexed [z, y, x] with layers from the top, and NaN in inactive cells.</summary>
internal static class ModelArray
{
    public static void Write(string path, Mesh mesh, double[] model)
    {
        double[] grid = new double[mesh.Axes.Aggregate(1, (size, axis) => size * axis.Count)];
        Array.Fill(grid, double.NaN);
        int[] axes = [.. Enumerable.Range(0, mesh.Axes.Count).Reverse()];
        for (int cell = 0; cell < model.Length; cell++)
        {
            grid[Index(mesh, cell, axes)] = model[cell];
        }

        NpyFile.Write(path, Shape(mesh), grid);
    }

    /// <summary>Reads the one array that has the grid's shape or, but for a volume of places, is a vector in the mesh's order.</summary>
    public static double[] Read(FileInfo file, IReadOnlyList<StoredArray> arrays, Mesh mesh)
    {
        int[] shape = Shape(mesh);
        if (arrays.Where(array => array.HasShape(shape) || ((shape.Length < 3 || mesh.IsIndexed) && array.HasShape(mesh.Count)))
            .ToArray() is not [StoredArray only])
        {
            throw new InputException(
                $"{file} holds {string.Join(", ", arrays)}. Give a file with just one array of {string.Join(" × ", shape)} values"
                + (shape.Length == 1
                    ? "."
                    : $", indexed [{string.Join(", ", ModelFile.AxisTitles(shape.Length).Reverse())}] from the top layer."));
        }

        if (!only.HasShape(shape))
        {
            return only.ReadValues();
        }

        double[] grid = only.ReadAnyValues(), model = new double[mesh.Count];
        int[] axes = [.. Enumerable.Range(0, shape.Length)];
        for (int cell = 0; cell < model.Length; cell++)
        {
            int index = Index(mesh, cell, axes);
            model[cell] = double.IsFinite(grid[index]) ? grid[index]
                : throw new InputException($"{file}: {only} holds NaN or infinity for cell {cell}, which is active. Give a number.");
        }

        return model;
    }

    private static int Index(Mesh mesh, int cell, int[] slowestAxisFirst)
    {
        int index = 0;
        foreach (int axis in slowestAxisFirst)
        {
            index = (index * mesh.Axes[axis].Count) + mesh.Position(cell, axis);
        }

        return index;
    }

    private static int[] Shape(Mesh mesh) => [.. mesh.Axes.Select(axis => axis.Count).Reverse()];
}
