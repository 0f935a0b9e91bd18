namespace Chi2Plugins.Formats;

/// <summary>Reads models: <c>x,z,value</c>, <c>x,y,z,value</c> or <c>index,value</c> in any order, or a bare list of values.</summary>
/// <remarks>
/// On a 3D mesh of places a bare list is a UBC-GIF model. An <see cref="ArrayFile"/> holds the grid, indexed [z, y, x]. The NetCDF and
/// VTK files of earlier results are read too.
/// </remarks>
public static class ModelFile
{
    /// <summary>Reads one value for each cell of a mesh. Rows with coordinates, in metres, go to the cells that hold them.</summary>
    /// <exception cref="InputException">The file does not give each cell exactly one value.</exception>
    public static double[] Read(FileInfo file, Mesh mesh) =>
        ArrayFile.TryList(file) is { } arrays ? ModelArray.Read(file, arrays, mesh)
        : WrittenModel.TryRead(file, mesh) is { } written ? written
        : mesh.IsIndexed ? ReadTable(file, mesh)
        : mesh.Axes.Count switch { 3 => UbcModelFile.TryRead(file, mesh), 2 => UbcSectionFile.TryReadModel(file, mesh), _ => null }
            ?? ReadTable(file, mesh);

    /// <summary>Recovers a mesh of two or three axes from the centres and sizes of a model's cells. Those left out are inactive.</summary>
    /// <exception cref="InputException">The cells do not lie on a tensor grid.</exception>
    public static Mesh ReadMesh(FileInfo file, IReadOnlyList<Quantity> axes) =>
        !ArrayFile.Recognize(file) ? ModelGeometry.Recover(file, axes)
        : throw new InputException(
            $"{file} does not say where its cells are. Describe the mesh with --grid, --extent and --depth, or --mesh.");

    internal static string[] AxisTitles(int count) => count switch { 1 => ["index"], 2 => ["x", "z"], _ => ["x", "y", "z"] };

    private static double[] ReadTable(FileInfo file, Mesh mesh)
    {
        Table table = Table.Read(file, mayBeOneColumn: true);
        IReadOnlyList<int> numeric = table.NumericColumns;
        string[] axes = AxisTitles(mesh.Axes.Count);
        int? StandIn(string axis) => axis == "index" ? table.Find("x") : axis == "z" && axes.Length == 2 ? table.Find("y") : null;
        int[] coordinates = [.. axes.Select(axis => table.Find(axis) ?? StandIn(axis)).OfType<int>()];
        int? named = table.Find("value", "density", "susceptibility", "model", "truth");
        if (coordinates.Length == 0 && named is null && numeric.Count == axes.Length + 1 && table.RowCount > 1)
        {
            coordinates = [.. numeric.SkipLast(1)];
        }

        int[] others = [.. numeric.Except(coordinates)];
        if ((coordinates.Length > 0 && coordinates.Length < axes.Length) || (named is null && others.Length != 1 && table.RowCount > 1)
            || others.Length == 0)
        {
            throw new InputException($"{file} has {table}. Give the columns {string.Join(',', axes)},value, or one column of values.");
        }

        double[] values = named is null && table.RowCount == 1 ? [.. others.SelectMany(table.Numbers)] : table.Numbers(named ?? others[0]);
        if (coordinates.Length == 0 && axes.Length == 3 && !mesh.IsIndexed)
        {
            return UbcModelFile.Arrange(file, values, mesh);
        }

        if (coordinates.Length == 0 ? values.Length != mesh.Count : values.Length < mesh.Count)
        {
            throw new InputException(
                $"{file} has {values.Length} values, but the mesh has {mesh.Count} cells. Give one value for each cell.");
        }

        double[][] places = [.. coordinates.Select(table.Numbers)];
        if (places is [double[] indexes] && coordinates[0] != table.Find("x") && indexes.Order().SequenceEqual(Counting(mesh.Count)))
        {
            places = [Array.ConvertAll(indexes, cell => mesh.Centre((int)cell, 0))];
        }

        return places.Length == 0 ? values : Place(file, table, places, values, mesh);
    }

    private static IEnumerable<double> Counting(int count) => Enumerable.Range(0, count).Select(index => (double)index);

    private static double[] Place(FileInfo file, Table table, double[][] coordinates, double[] values, Mesh mesh)
    {
        double[] model = new double[mesh.Count];
        bool[] given = new bool[mesh.Count];
        for (int row = 0; row < table.RowCount; row++)
        {
            int[] positions = [.. mesh.Axes.Select((axis, index) => axis.Locate(coordinates[index][row]))];
            if (positions.Contains(-1))
            {
                throw table.Fault(row, "the place is outside the mesh. Give cell centres in metres with z up, or indices from 0.");
            }

            // A row in an inactive cell, such as one in the air, has no part in the model.
            if (mesh.CellAt(positions) is >= 0 and int cell)
            {
                model[cell] = given[cell] ? throw table.Fault(row, "a second value for one cell. Use the mesh that the model was made on.")
                    : values[row];
                given[cell] = true;
            }
        }

        int missing = given.Count(isGiven => !isGiven);
        return missing == 0 ? model
            : throw new InputException(
                $"{file} has no value for {missing} of the {mesh.Count} cells. Use the mesh that the model was made on.");
    }
}
