namespace Chi2Plugins.Formats;

/// <summary>What the rest of the library takes for granted of a reader's results.</summary>
internal static class ContentsRules
{
    /// <summary>What is wrong, such as "columns of different lengths"; null for nothing.</summary>
    public static string? FaultIn(FileContents? contents) => contents switch
    {
        TableContents { Columns: [_, ..] } table => FaultIn(table),
        GridContents { Grids: [_, ..] grids } => grids.Select(FaultIn).FirstOrDefault(fault => fault is not null),
        ArrayContents { Arrays: [_, ..] arrays } => arrays.Select(FaultIn).FirstOrDefault(fault => fault is not null),
        _ => "no column, grid or array",
    };

    public static int RowsIn(FileColumn? column) => column switch
    {
        NumberColumn { Values: double[] numbers } => numbers.Length,
        TextColumn { Values: string[] labels } => labels.Length,
        _ => 0,
    };

    private static string? FaultIn(TableContents table)
    {
        int rows = RowsIn(table.Columns[0]);
        bool NumbersEachRow(IReadOnlyList<int> lines) => lines.Count == rows && Rises([0, .. lines]);
        return table.Columns.Any(column => RowsIn(column) != rows) ? "columns of different lengths"
            : rows == 0 || !table.Columns.OfType<NumberColumn>().Any() ? "no numbers"
            : table.Lines is not null && !NumbersEachRow(table.Lines) ? "line numbers that do not rise from 1, one for each row"
            : null;
    }

    private static string? FaultIn(FileGrid? grid) =>
        grid is not { X.Length: > 0, Y.Length: > 0, Values: not null } ? "a grid with no nodes"
        : grid.Values.Length != (long)grid.X.Length * grid.Y.Length
            ? $"{grid.Values.Length} values for a grid of {grid.X.Length} × {grid.Y.Length} nodes"
        : !IsAxis(grid.X) || !IsAxis(grid.Y) ? "a grid whose places neither rise nor fall throughout"
        : null;

    private static string? FaultIn(FileArray? array) =>
        array is not { Shape: not null, Values.Length: > 0 } ? "an empty array"
        : array.Shape.Aggregate(1.0, (count, length) => count * Math.Max(0, length)) != array.Values.Length
            ? $"{array.Values.Length} values for an array of {string.Join(" × ", array.Shape)}"
        : null;

    private static bool IsAxis(double[] places) => places.All(double.IsFinite) && (Rises(places) || Rises([.. places.Reverse()]));

    private static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
}
