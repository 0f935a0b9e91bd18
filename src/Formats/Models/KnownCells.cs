namespace Chi2Plugins.Formats;

/// <summary>Reads values that are known in some cells only: at points, or over the intervals of vertical boreholes.</summary>
internal static class KnownCells
{
    /// <summary>The value of each cell that the file speaks of. Several values for one cell are averaged.</summary>
    public static Dictionary<int, double> Read(FileInfo file, Mesh mesh)
    {
        Table table = Table.Read(file);
        string[] across = mesh.Axes.Count switch { 1 => [], 2 => ["x"], _ => ["x", "y"] };
        string last = across.Length == 0 ? "index" : "z";
        int Column(string name, string otherwise = "?") => table.Find(name, otherwise) ?? throw new InputException(
            $"{file} has no column '{name}'. Title the columns {string.Join(',', [.. across, last])},value, "
            + $"or give top,bottom in place of {last}.");
        double[] Lengths(int column) =>
            table.Metres(column) is double metres ? [.. table.Numbers(column).Select(value => value * metres)] : table.Numbers(column);

        double[][] places = [.. across.Select(name => Lengths(Column(name)))];
        double[] tops = Lengths(Column(last, "top")), bottoms = Lengths(Column(last, "bottom"));
        double[] values = table.Numbers(Column("value", "density"));
        List<(int Cell, double Value)> known = [];
        Axis vertical = mesh.Axes[^1];
        for (int row = 0; row < table.RowCount; row++)
        {
            (double low, double high) = bottoms[row] <= tops[row]
                ? (bottoms[row], tops[row])
                : throw table.Fault(row, "the top is below the bottom. Give elevations in metres, and not depths down the hole.");
            int[] column = [.. places.Select((place, axis) => mesh.Axes[axis].Locate(place[row]))];
            int[] cells = [.. Enumerable.Range(0, vertical.Count)
                .Where(layer => vertical.Centre(layer) >= low && vertical.Centre(layer) <= high)
                .DefaultIfEmpty(vertical.Locate((low + high) / 2))
                .Select(layer => mesh.CellAt([.. column, layer]))
                .Where(cell => cell >= 0)];
            known.AddRange(cells.Length > 0
                ? cells.Select(cell => (cell, values[row]))
                : throw table.Fault(
                    row, "the place is outside the mesh or above the ground. Give metres, and elevations rather than depths."));
        }

        return known.GroupBy(pair => pair.Cell).ToDictionary(cell => cell.Key, cell => cell.Average(pair => pair.Value));
    }
}
