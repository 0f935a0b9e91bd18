using System.Buffers;

namespace Chi2Plugins.Formats;

/// <summary>Splits UBC-GIF files into words.</summary>
internal static class UbcText
{
    private static readonly char[] Separators = [' ', '\t', ';', '"', '\u00A0'];
    private static readonly SearchValues<char> Punctuation = SearchValues.Create("!#,;\"([");

    /// <summary>The lines that hold something, without comments and without titles above the first number.</summary>
    /// <remarks>A workbook has none, and nor has a reader's file, so that it is left to <see cref="Table"/>.</remarks>
    public static IEnumerable<Row> Rows(FileInfo file)
    {
        if (ReaderScope.ReaderOf(file) is not null)
        {
            return [];
        }

        ArraySegment<byte> bytes = Limits.ReadBytes(file);
        var splitter = new CellSplitter(CellSplitter.Blanks);
        return TextFile.IsArchive(bytes) ? [] : TextFile.Lines(file, bytes)
            .Select((line, index) =>
                line.AsSpan().ContainsAny(Punctuation) ? Row.Of(index + 1, Words(line)) : splitter.Split(line, index + 1))
            .Where(row => row.Count > 0)
            .SkipWhile(row => !Number.Is(row[0].ToString().Split('*')[0]));
    }

    /// <summary>The finite numbers with which a line begins.</summary>
    public static double[] LeadingNumbers(Row row) =>
        [.. row.Cells.Select(cell => Number.Parse(cell) ?? double.NaN).TakeWhile(double.IsFinite)];

    private static string[] Words(string line)
    {
        int comment = line.AsSpan().IndexOfAny('!', '#');
        string content = comment >= 0 && !CellSplitter.StartsWithError(line.AsSpan(comment)) ? line[..comment] : line;
        string[] words = content.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return content.Contains(',')
            ? [.. words.SelectMany(
                word => Number.Is(word.Split('*')[^1]) ? [word] : word.Split(',', StringSplitOptions.RemoveEmptyEntries))]
            : words;
    }
}
