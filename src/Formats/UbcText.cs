namespace Chi2Plugins.Formats;

/// <summary>Splits UBC-GIF files into words.</summary>
internal static class UbcText
{
    private static readonly char[] Separators = [' ', '\t', ';', '"', '\u00A0'];

    /// <summary>The lines that hold something, without comments and without titles above the first number.</summary>
    public static IEnumerable<Row> Rows(FileInfo file) => TextFile.ReadLines(file)
        .Select((line, index) => new Row(index + 1, Words(line)))
        .Where(row => row.Cells.Length > 0)
        .SkipWhile(row => !Number.Is(row[0].Split('*')[0]));

    /// <summary>The finite numbers with which a line begins.</summary>
    public static double[] LeadingNumbers(Row row) =>
        [.. row.Cells.Select(cell => Number.Parse(cell) ?? double.NaN).TakeWhile(double.IsFinite)];

    private static string[] Words(string line)
    {
        string content = line.AsSpan().IndexOfAny('!', '#') is >= 0 and int comment ? line[..comment] : line;
        string[] words = content.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return content.Contains(',')
            ? [.. words.SelectMany(word => Number.Is(word.Split('*')[^1]) ? [word] : word.Split(',', StringSplitOptions.RemoveEmptyEntries))]
            : words;
    }
}
