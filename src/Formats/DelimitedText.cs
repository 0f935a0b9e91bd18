using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Splits the lines of a text file into cells, at the separator that the file turns out to use.</summary>
internal static class DelimitedText
{
    private const char Blanks = ' ', NoSeparator = '\n';
    private const int SampledLines = 25;

    /// <summary>Reads the rows. <paramref name="mayBeOneColumn"/> says whether "1,5" might be one number.</summary>
    public static List<Row> Read(FileInfo file, bool mayBeOneColumn)
    {
        List<string> lines = TextFile.ReadLines(file);
        List<string> content = lines.FindAll(line => !IsComment(line) && line.AsSpan().Trim(" \t,;\"").Length > 0);
        char separator = ChooseSeparator(content);
        if (separator == ',' && mayBeOneColumn && HasOnlyDecimalCommas(file, content, lines))
        {
            separator = NoSeparator;
        }

        List<Row> rows = [];
        for (int index = 0; index < lines.Count; index++)
        {
            int first = index;
            bool isComment = IsComment(lines[index]);
            string text = isComment ? lines[index].TrimStart().TrimStart('#', '!', '%', '/') : JoinQuotedLines(lines, ref index);
            var row = new Row(first + 1, Split(text, separator), isComment);
            if (row.Filled > 0)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static bool IsComment(string line) => line.AsSpan().TrimStart() is ['#' or '!' or '%' or '/', ..] text
        && !text.StartsWith("#N/A") && !text.StartsWith("#DIV/") && !text.StartsWith("#VALUE!") && !text.StartsWith("#NUM!");

    // A quoted cell may hold line breaks. A lone quote, as in 12" or 54°44'10", is just text.
    private static string JoinQuotedLines(List<string> lines, ref int index)
    {
        const int MostLines = 10;
        string line = lines[index];
        int quote = line.IndexOf('"');
        bool isOpen = line.AsSpan().Count('"') % 2 == 1 && (quote == 0 || line[quote - 1] is ',' or ';' or '\t');
        int last = isOpen ? lines.FindIndex(index + 1, Math.Min(MostLines, lines.Count - index - 1), next => next.Contains('"')) : -1;
        if (last > index)
        {
            line = string.Join(' ', lines[index..(last + 1)]);
            index = last;
        }

        return line;
    }

    private static char ChooseSeparator(List<string> content)
    {
        string[] sample = [.. content.TakeLast(SampledLines).Where(line => line.AsSpan().ContainsAnyInRange('0', '9'))];
        return "\t;|,".FirstOrDefault(separator => 2 * sample.Count(line => Separates(line, separator)) > sample.Length, Blanks);
    }

    // Several numbers left in one cell show that the commas are decimal, or that tabs and spaces are mixed.
    private static bool Separates(string line, char separator) =>
        line.Contains(separator) && Split(line, separator) is { Length: > 1 } cells && cells.Any(Number.Is)
        && (separator is ';' or '|' || !cells.Any(cell => cell.AsSpan().ContainsAny(' ', '\t') && Split(cell, Blanks).All(Number.Is)));

    private static bool HasOnlyDecimalCommas(FileInfo file, List<string> content, List<string> lines)
    {
        int first = content.FindIndex(line => Number.Is(Split(line, ',')[0]));
        if (first < 0 || !content.Skip(first).All(Number.Is))
        {
            return false;
        }

        string? header = first > 0 ? content[first - 1] : lines.TakeWhile(IsComment).LastOrDefault();
        return header is not null ? Split(header, ',').Length == 1 : throw new InputException(
            $"{file}: '{content[first].Trim()}' may be two numbers, or one with a decimal comma. Add a header that names the columns.");
    }

    private static string[] Split(string line, char separator)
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
            else if (!inQuotes && cell.Length == 0 && c is '#' or '!' && line.AsSpan(0, i).EndsWith(' ') && separator == Blanks)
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
            if (separator == Blanks && cells.Count > 0 && text is ['(' or '[', ..])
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
