using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Reads Surfer's three forms of grid. Their rows run from the south, and their limits are those of the nodes.</summary>
internal static class SurferGrid
{
    public static Grid ReadText(FileInfo file)
    {
        var text = new GridText(file);
        double[] numbers = text.Numbers(1 + text.Lines.FindIndex(line => line.Contains("DSAA", StringComparison.Ordinal)));
        return numbers is [double columns, double rows, _, _, _, _, _, _, .. double[] values]
            ? Spread(text.Exactly(Grid.CountNodes(file, columns, rows), values), columns, rows, limits: numbers[2..6])
            : throw text.Lacks("the counts and the limits that follow DSAA");
    }

    public static Grid ReadVersion6(FileInfo file)
    {
        using var source = BinarySource.Open(file);
        source.SkipTo(4);
        double[] counts = source.ReadNumbers(new('i', 2), 2), limits = source.ReadNumbers(NumberType.Double, 6);
        return Spread(source.ReadNumbers(new('f', 4), Grid.CountNodes(file, counts[0], counts[1])), counts[0], counts[1], limits);
    }

    /// <summary>The file is a run of sections, each with a tag and a length.</summary>
    public static Grid ReadVersion7(FileInfo file)
    {
        using var source = BinarySource.Open(file);
        double[] header = [];
        while (source.TryReadBytes(4) is { } tag)
        {
            long end = (long)source.ReadNumber(NumberType.Int) + source.Position;
            switch (Encoding.Latin1.GetString(tag), header)
            {
                case ("GRID", _):
                    header = [.. source.ReadNumbers(NumberType.Int, 2), .. source.ReadNumbers(NumberType.Double, 8)];
                    break;
                case ("DATA", [double rows, double columns, double west, double south, double dx, double dy, _, _, _, double blank]):
                    double[] values = source.ReadNumbers(NumberType.Double, Grid.CountNodes(file, columns, rows));
                    return new Grid(Grid.Steps(west, dx, columns), Grid.Steps(south, dy, rows), values).Without(blank);
            }

            source.SkipTo(end);
        }

        throw source.Damaged("it has no section of data");
    }

    private static Grid Spread(double[] values, double columns, double rows, double[] limits) => new(
        Grid.Steps(limits[0], (limits[1] - limits[0]) / Math.Max(1, columns - 1), columns),
        Grid.Steps(limits[2], (limits[3] - limits[2]) / Math.Max(1, rows - 1), rows),
        values);
}
