namespace Chi2Plugins.Formats;

/// <summary>Splits the lines of a text file into cells, at the separator that the file turns out to use.</summary>
internal static class DelimitedText
{
    private const char Blanks = CellSplitter.Blanks, NoSeparator = '\n';
    private const int SampledLines = 25;

    private static readonly string[] GeosoftMarks = ["line", "tie", "trend", "base", "test", "random", "special", "//flight", "//date"];

    /// <summary>Reads the rows. <paramref name="mayBeOneColumn"/> says whether "1,5" might be one number.</summary>
    public static List<Row> Read(FileInfo file, ArraySegment<byte> bytes, bool mayBeOneColumn)
    {
        string[] raw = [.. TextFile.Lines(file, bytes)];
        List<string> lines = [.. raw.Select(line => IsGeosoftMark(line) || line.StartsWith("```", StringComparison.Ordinal) ? "" : line)];
        List<string> content = lines.FindAll(line => !IsComment(line) && line.AsSpan().Trim(" \t,;\"").Length > 0);
        char separator = ChooseSeparator(content);
        if (separator == ',' && mayBeOneColumn && HasOnlyDecimalCommas(file, content, lines))
        {
            separator = NoSeparator;
        }

        var splitter = new CellSplitter(separator);
        List<Row> rows = new(content.Count);
        string group = "";
        for (int index = 0; index < lines.Count; index++)
        {
            group = lines[index].Length == 0 && IsGeosoftMark(raw[index]) && !IsComment(raw[index]) ? raw[index].Trim() : group;
            int first = index;
            bool isComment = IsComment(lines[index]);
            string text = isComment ? lines[index].TrimStart().TrimStart('#', '!', '%', '/') : JoinQuotedLines(lines, ref index);
            Row row = splitter.Split(text, first + 1, isComment);
            if (row.Any(cell => !cell.IsEmpty))
            {
                RefuseGarbledNumbers(file, row);
                row.Group = group;
                rows.Add(row);
            }
        }

        return rows;
    }

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart() is ['#' or '!' or '%' or '/', ..] text && !CellSplitter.StartsWithError(text);

    /// <summary>A lost letter does no harm in a label or a comment. Among digits it may be a degree sign or a no-break space.</summary>
    private static void RefuseGarbledNumbers(FileInfo file, Row row)
    {
        static bool IsGarbledNumber(string cell) =>
            TextFile.IsGarbled(cell) && cell.Any(char.IsAsciiDigit) && cell.Count(char.IsLetter) <= 1;
        if (!row.IsComment && row.Holds(TextFile.Garbled) && Array.Find(row.Cells, IsGarbledNumber) is string number)
        {
            throw new InputException($"{file}, line {row.Line}: '{Table.Shorten(number)}' cannot be read. {TextFile.NotUtf8}");
        }
    }

    // A Geosoft XYZ file begins each line of its survey with a row such as "Line 1010" or "Tie 20".
    private static bool IsGeosoftMark(string line) => line.AsSpan().TrimStart() is [not (>= '+' and <= '9') or '/', ..]
        && line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries) is [string word, string name]
        && GeosoftMarks.Contains(word, StringComparer.OrdinalIgnoreCase) && name.Any(char.IsAsciiDigit)
        && !name.AsSpan().ContainsAny(",;|");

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
        return "\t;|,".FirstOrDefault(
            separator => 2 * sample.Count(line => Separates(line, separator, content[0])) > sample.Length, Blanks);
    }

    // Several numbers left in one cell show that the commas are decimal, or that tabs and spaces are mixed.
    // Under a title of its own, though, "1 234" is one number.
    private static bool Separates(string line, char separator, string top) =>
        line.Contains(separator) && Split(line, separator) is { Count: > 1 } row
            && row.Any(cell => Number.Is(cell) || Thousands.MayGroup(cell))
        && (separator is ';' or '|' || !row.Any(cell => cell.ContainsAny(' ', '\t') && Split(cell.ToString(), Blanks).All(Number.Is)
            && !(Thousands.MayGroup(cell) && Split(top, separator) is var titles && titles.Count == row.Count && !titles.Any(Number.Is))));

    private static Row Split(string line, char separator) => new CellSplitter(separator).Split(line);

    private static bool HasOnlyDecimalCommas(FileInfo file, List<string> content, List<string> lines)
    {
        int first = content.FindIndex(line => Number.Is(Split(line, ',')[0]));
        if (first < 0 || !content.Skip(first).All(line => Number.Is(line)))
        {
            return false;
        }

        string? header = first > 0 ? content[first - 1] : lines.TakeWhile(IsComment).LastOrDefault();
        return header is not null ? Split(header, ',').Count == 1 : throw new InputException(
            $"{file}: '{Table.Shorten(content[first].Trim())}' may be two numbers, or one with a decimal comma. "
            + "Add a header that names the columns.");
    }
}
