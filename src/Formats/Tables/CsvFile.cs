using System.Buffers;
using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Writes comma-separated files that read back exactly and are safe to open in a spreadsheet.</summary>
internal static class CsvFile
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Writes a header and rows. Numbers round-trip, and null is an empty cell.</summary>
    public static void Write(string path, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<object?>> rows)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        foreach (IReadOnlyList<object?> row in rows.Prepend(header))
        {
            writer.WriteLine(string.Join(',', row.Select(Format)));
        }
    }

    /// <summary>Streams a table of numbers, however long, given each column's value in each row.</summary>
    public static void WriteNumbers(string path, IEnumerable<string> header, int rows, Func<int, double>[] columns)
    {
        using StreamWriter writer = NumberRows.Create(path);
        writer.WriteLine(string.Join(',', header.Select(Format)));
        NumberRows.Write(writer, ',', rows, columns);
    }

    private static string Format(object? cell) => cell switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        IFormattable value => Quote(value.ToString(null, CultureInfo.InvariantCulture)),
        _ => Quote(Neutralize(cell.ToString() ?? "")),
    };

    private static string Neutralize(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..]
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? "'" + text : text;

    private static string Quote(string text) => text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
