namespace Chi2Plugins.Formats;

/// <summary>A variable of a NetCDF file of either kind.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Dimensions">The name and the length of each, the slowest first.</param>
/// <param name="Attribute">Gives a string, an array of doubles, or null.</param>
/// <param name="Read">Gives its values as they are stored.</param>
internal sealed record NetCdfVariable(string Name, (string Name, long Length)[] Dimensions,
    Func<string, object?> Attribute, Func<double[]> Read)
{
    public string Text(string attribute) => (Attribute(attribute) as string ?? "").Trim('\0', ' ');

    public double? Number(string attribute) => Attribute(attribute) is double[] and [double first, ..] ? first : null;
}

/// <summary>Finds the grid among the variables of a NetCDF file, by the CF conventions.</summary>
internal static class NetCdfGrid
{
    /// <summary>What NetCDF leaves in a double or a float that was never written is beyond any value, but not so for these.</summary>
    private static readonly double[] UnwrittenIntegers = [-32767, -2147483647];

    public static Grid Choose(FileInfo file, NetCdfVariable[] variables, string? wanted)
    {
        NetCdfVariable[] axes = Array.FindAll(variables, each => each.Dimensions is [var only] && only.Name == each.Name);
        NetCdfVariable[] AxesOf(NetCdfVariable variable) => [.. variable.Dimensions.Where(dimension => dimension.Length != 1)
            .Select(dimension => Array.Find(axes, axis => axis.Dimensions[0] == dimension)).OfType<NetCdfVariable>()];
        NetCdfVariable[] grids = Array.FindAll(variables, each => each.Dimensions.Count(dimension => dimension.Length != 1) == 2
            && AxesOf(each).Length == 2 && !PlaceColumns.NamesAPlace(each.Name));
        string names = string.Join(", ", grids.Take(12).Select(each => Table.Shorten(each.Name)));
        NetCdfVariable chosen =
            (wanted is null ? grids : Array.FindAll(grids, each => each.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))) switch
            {
                [NetCdfVariable only] => only,
                _ when grids.Length == 0 => throw new InputException(
                    $"{file} holds no grid with two coordinate variables. Save a grid as CF NetCDF or GeoTIFF, or a matrix as NPY or MAT."),
                _ => throw new InputException($"{file} holds the grids {names}. Choose one with --column (Problem:ValueColumn)."),
            };

        (NetCdfVariable slow, NetCdfVariable fast) = (AxesOf(chosen)[0], AxesOf(chosen)[1]);
        Grid.CountNodes(file, fast.Dimensions[0].Length, slow.Dimensions[0].Length);
        var grid = new Grid(Unpacked(fast), Unpacked(slow), Unpacked(chosen));
        bool isTurned = RunsEast(slow) && !RunsEast(fast);
        NetCdfVariable east = isTurned ? slow : fast;
        NetCdfVariable? mapping = Array.Find(variables, each => each.Name == chosen.Text("grid_mapping"));
        string stated = new[] { mapping?.Text("crs_wkt"), mapping?.Text("spatial_ref"), mapping?.Text("projection") }
            .FirstOrDefault(text => text?.Length > 0) ?? "";
        return (isTurned ? Transposed(grid) : grid) with
        {
            Name = chosen.Name,
            Unit = chosen.Text("units"),
            Metres = Heading.MetresIn(Heading.Spelling(east.Text("units"))),
            Projection = PlaceColumns.IsLongitude(east.Name) || east.Text("units").StartsWith("degree", StringComparison.OrdinalIgnoreCase)
                ? Projection.Degrees
                : Projection.OfText(stated),
        };
    }

    private static bool RunsEast(NetCdfVariable axis) =>
        axis.Text("axis") == "X" || axis.Text("units") == "degrees_east" || PlaceColumns.RunsEast(axis.Name);

    private static double[] Unpacked(NetCdfVariable variable)
    {
        double[] stated = [.. new[] { variable.Number("_FillValue"), variable.Number("missing_value") }.OfType<double>()];
        float[] blanks =
            Array.ConvertAll(stated.Length > 0 || variable.Dimensions.Length == 1 ? stated : UnwrittenIntegers, blank => (float)blank);
        double factor = variable.Number("scale_factor") ?? 1, offset = variable.Number("add_offset") ?? 0;
        return Array.ConvertAll(variable.Read(), value => blanks.Contains((float)value) ? double.NaN : (value * factor) + offset);
    }

    private static Grid Transposed(Grid grid) => new(grid.Y, grid.X, [.. Enumerable.Range(0, grid.Values.Length)
        .Select(node => grid.Values[(node / grid.Y.Length) + (grid.X.Length * (node % grid.Y.Length))])]);
}
