namespace Chi2Plugins.Formats;

/// <summary>Reads UBC-GIF 3D models: a value for every place in the grid, downwards first, then eastwards, then northwards.</summary>
internal static class UbcModelFile
{
    /// <summary>What GRAV3D writes in the air, and the least size of any other mark: no contrast in g/cc or SI is so large.</summary>
    private const double UsualAir = -100, SmallestMark = 9;

    /// <summary>The value of each cell; null unless the file begins with one number on a line.</summary>
    public static double[]? TryRead(FileInfo file, Mesh mesh)
    {
        List<double> values = [];
        foreach (Row row in UbcText.Rows(file))
        {
            if (values.Count == 0 && row.Count > 1)
            {
                return null;
            }

            values.Add(row.Count == 1 && Number.Parse(row[0]) is { } value ? value : throw new InputException(
                $"{file}, line {row.Line}: expected one number. A UBC model has one value on each line."));
        }

        return values.Count == 0 ? null : Arrange(file, [.. values], mesh);
    }

    /// <summary>Picks the value of each cell from a list in UBC order.</summary>
    public static double[] Arrange(FileInfo file, double[] values, Mesh mesh)
    {
        (int east, int north, int layers) = (mesh.Axes[0].Count, mesh.Axes[1].Count, mesh.Axes[2].Count);
        if (values.Length != east * north * layers)
        {
            throw new InputException(
                $"{file} has {values.Length} values, but the mesh has {east} × {north} × {layers} = {east * north * layers} cells, "
                + "those in the air included. Use the mesh that the model was made on.");
        }

        // The program that wrote the file may have drawn the ground a little lower. What it took for air has no contrast.
        double[][] columns = [.. values.Chunk(layers)];
        if (FindAir(columns) is double air)
        {
            values = [.. columns.SelectMany(column => column.TakeWhile(air.Equals).Select(_ => 0.0).Concat(column.SkipWhile(air.Equals)))];
            if (air != UsualAir && !double.IsNaN(air))
            {
                Finding.Raise("air-value", FormattableString.Invariant(
                    $"{file.Name} holds {air} only at the tops of its columns, so those cells were taken for air."));
            }
        }

        double[] model = new double[mesh.Count];
        for (int cell = 0; cell < model.Length; cell++)
        {
            int index = mesh.Position(cell, 2) + (layers * (mesh.Position(cell, 0) + (east * mesh.Position(cell, 1))));
            model[cell] = double.IsFinite(values[index]) ? values[index]
                : throw new InputException($"{file}: value {index + 1} is not finite, and its cell is under the ground. Give a number.");
        }

        return model;
    }

    /// <summary>A file may hold anything in the air. Its mark is NaN, or a value that lies over all others and dwarfs them.</summary>
    private static double? FindAir(double[][] columns)
    {
        double mark = columns.Select(column => column[0]).MaxBy(top => double.IsNaN(top) ? double.PositiveInfinity : Math.Abs(top));
        double[] under = [.. columns.SelectMany(column => column.SkipWhile(mark.Equals))];
        return under.Length > 0 && (mark is UsualAir or double.NaN
            || (Math.Abs(mark) >= SmallestMark && under.Any(value => value != 0)
                && under.All(value => Math.Abs(value) < Math.Abs(mark) / 2))) ? mark : null;
    }
}
