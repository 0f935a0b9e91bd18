namespace Chi2Plugins.Formats;

/// <summary>Reads ESRI ASCII grids: lines of a key and a number, then rows from the north.</summary>
internal static class EsriGrid
{
    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    public static bool Marks(string head) => GridText.Words(head[..Math.Min(100, head.Length)]) is [string key, string count, ..]
        && key.ToLowerInvariant() is "ncols" or "nrows" && Number.Is(count);

    public static Grid Read(FileInfo file)
    {
        var text = new GridText(file);
        string[][] header = [.. text.Lines.Select(line => GridText.Words(line.ToLowerInvariant()))
            .TakeWhile(words => words.Length == 0 || Keys.Contains(words[0]))];
        double? Value(string key) =>
            Array.Find(header, words => words.Length == 2 && words[0] == key) is { } line ? Number.Parse(line[1]) : null;
        double Needed(string key) => Value(key) ?? throw text.Lacks(key);

        double columns = Needed("ncols"), rows = Needed("nrows");
        double dx = Value("dx") ?? Needed("cellsize"), dy = Value("dy") ?? Needed("cellsize");
        double west = Value("xllcenter") ?? (Needed("xllcorner") + (dx / 2)),
            south = Value("yllcenter") ?? (Needed("yllcorner") + (dy / 2));
        double[] values = text.Exactly(Grid.CountNodes(file, columns, rows), text.Numbers(header.Length));
        return new Grid(Grid.Steps(west, dx, columns), [.. Grid.Steps(south, dy, rows).Reverse()], values).Without(Value("nodata_value"));
    }
}
