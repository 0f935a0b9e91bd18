using System.Buffers;
using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Splits one line of text into trimmed cells.</summary>
/// <param name="separator">The character between cells, or <see cref="Blanks"/> for any run of white space.</param>
internal sealed class CellSplitter(char separator)
{
    public const char Blanks = ' ';
    private const int LongestTitle = 200;

    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "\t +,-.0123456789:;|*_/ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private readonly List<Range> ranges = [];

    public Row Split(string text, int line = 0, bool isComment = false) => text.AsSpan().ContainsAnyExcept(Plain)
        ? Row.Of(line, SplitWithCare(text), isComment)
        : new Row(line, text, SplitPlain(text)) { IsComment = isComment };

    /// <summary>Whether the text begins with a spreadsheet's error, such as #N/A, and so not with a comment.</summary>
    public static bool StartsWithError(ReadOnlySpan<char> text) =>
        text is ['#', _, ..] && Number.IsMissing(text.IndexOfAny(" \t,;|") is >= 0 and int end ? text[..end] : text);

    private Range[] SplitPlain(ReadOnlySpan<char> text)
    {
        ranges.Clear();
        for (int start = 0, end; start <= text.Length; start = end + 1)
        {
            int length = separator == Blanks ? text[start..].IndexOfAny(' ', '\t') : text[start..].IndexOf(separator);
            end = length < 0 ? text.Length : start + length;
            ReadOnlySpan<char> tail = text[start..end].TrimStart();
            if (separator != Blanks || !tail.IsEmpty)
            {
                ranges.Add((end - tail.Length)..(end - tail.Length + tail.TrimEnd().Length));
            }
        }

        return [.. ranges];
    }

    // Minds quotes, comments at the end of the line, and units in brackets that belong to the title before them.
    private string[] SplitWithCare(string line)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        bool inQuotes = false, wasQuoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            char c = line[i];
            if (c == '"' && inQuotes && line.AsSpan(i + 1).StartsWith('"'))
            {
                cell.Append(line[++i]);
            }
            else if (c == '"' && (inQuotes || cell.Length == 0))
            {
                (inQuotes, wasQuoted) = (!inQuotes, true);
            }
            else if (!inQuotes && (separator == Blanks ? char.IsWhiteSpace(c) : c == separator))
            {
                EndCell();
            }
            else if (!inQuotes && cell.Length == 0 && c is '#' or '!' && separator == Blanks && i > 0 && !StartsWithError(line.AsSpan(i)))
            {
                break;
            }
            else if (cell.Length > 0 || !char.IsWhiteSpace(c))
            {
                cell.Append(c);
            }
        }

        EndCell();
        return [.. cells];

        void EndCell()
        {
            string text = cell.ToString().TrimEnd();
            if (separator == Blanks && cells is [.., { Length: < LongestTitle }] && text is ['(' or '[', ..])
            {
                cells[^1] += " " + text;
            }
            else if (separator != Blanks || text.Length > 0 || wasQuoted)
            {
                cells.Add(text);
            }

            cell.Clear();
            wasQuoted = false;
        }
    }
}
