namespace Chi2Plugins.Formats;

/// <summary>Reads the field <c>value</c> back from what <see cref="NetCdfWriter"/> and <see cref="VtkFile"/> write.</summary>
internal static class WrittenModel
{
    private const int HeadBytes = 8192;

    /// <summary>One value for each cell; null for a file of another format.</summary>
    public static double[]? TryRead(FileInfo file, Mesh mesh)
    {
        if (ReaderScope.ReaderOf(file) is not null)
        {
            return null;
        }

        string head = Limits.Head(file, HeadBytes);
        return head.StartsWith("CDF", StringComparison.Ordinal) && head is [_, _, _, < ' ', ..] ? Pick(file, mesh, ReadNetCdf(file, mesh))
            : head.Contains("<VTKFile", StringComparison.Ordinal) ? Pick(file, mesh, VtkFile.Read(file, head))
            : null;
    }

    private static (double[][] Centres, double[] Values) ReadNetCdf(FileInfo file, Mesh mesh)
    {
        NetCdfVariable[] variables = ClassicNetCdf.List(file);
        double[] Read(string name) => Array.Find(variables, each => each.Name == name)?.Read()
            ?? throw new InputException($"{file} has no variable '{name}'. Give the model.nc of an earlier result on this mesh.");
        return ([.. mesh.Axes.Select((_, axis) => Read("xyz"[axis..(axis + 1)]))], Read("value"));
    }

    /// <summary>The values run with the first axis fastest, and each axis may run either way.</summary>
    private static double[] Pick(FileInfo file, Mesh mesh, (double[][] Centres, double[] Values) grid)
    {
        InputException Unsuited() => new($"{file} does not give a value for each cell of this mesh. Use the mesh that it was made on.");
        int[][] orders = [.. mesh.Axes.Zip(grid.Centres, (axis, centres) => Array.ConvertAll(centres, axis.Locate))];
        if (grid.Centres.Length != mesh.Axes.Count || grid.Values.Length != orders.Aggregate(1L, (count, order) => count * order.Length)
            || !mesh.Axes.Zip(orders).All(pair => pair.Second.Order().SequenceEqual(Enumerable.Range(0, pair.First.Count))))
        {
            throw Unsuited();
        }

        double[] model = new double[mesh.Count];
        int[] positions = new int[orders.Length];
        for (int place = 0; place < grid.Values.Length; place++)
        {
            for (int axis = 0, rest = place; axis < orders.Length; rest /= orders[axis++].Length)
            {
                positions[axis] = orders[axis][rest % orders[axis].Length];
            }

            if (mesh.CellAt(positions) is >= 0 and int cell)
            {
                model[cell] = double.IsFinite(grid.Values[place]) ? grid.Values[place] : throw Unsuited();
            }
        }

        return model;
    }
}
