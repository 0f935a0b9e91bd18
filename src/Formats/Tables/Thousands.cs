using System.Buffers;

namespace Chi2Plugins.Formats;

/// <summary>Takes thousands separators out of a table, where the table itself shows that they are not decimal marks.</summary>
internal static class Thousands
{
    private const char None = '\0';
    private const string Marks = ",.' ’\u00A0\u202F\u2009";
    private static readonly SearchValues<char> MarksButPoint = SearchValues.Create(Marks.Replace(".", ""));

    /// <summary>Whether the text is a number whose digits may be in groups, such as 1,234 or 1 234,5.</summary>
    public static bool MayGroup(ReadOnlySpan<char> text) => MarkOf(text) != None;

    public static List<Row> Remove(FileInfo file, List<Row> rows)
    {
        if (!rows.Exists(row => !row.IsComment && row.Any(cell => cell.ContainsAny(MarksButPoint) || cell.Count('.') > 1))
            || !rows.Exists(row => row.Any(MayGroup)))
        {
            return rows;
        }

        var whole = new Evidence();
        Evidence[] columns = [.. Enumerable.Range(0, rows.Max(row => row.Count)).Select(_ => new Evidence())];
        foreach (Row row in rows.Where(row => !row.IsComment))
        {
            for (int column = 0; column < row.Count; column++)
            {
                whole.Note(row, column);
                columns[column].Note(row, column);
            }
        }

        if (whole.Decimal.Count == 0 && whole.Grouping.Count == 0
            && Array.Find(columns, column => column.HasHundreds && column.DoubtfulComma is not null) is { DoubtfulComma: var (line, text) })
        {
            throw new InputException(
                $"{file}, line {line}: the comma in '{text}' may mark decimals or thousands. Save the file without thousands separators, "
                + "or with decimal points.");
        }

        return rows.ConvertAll(row => row.IsComment || !Enumerable.Range(0, row.Count).Any(column => Groups(row[column], column)) ? row
            : Row.Of(row.Line, [.. row.Cells.Select((cell, column) => Groups(cell, column) ? cell.Replace($"{MarkOf(cell)}", "") : cell)]));

        // "1,234" alone could be either. It is a thousand beside "1,234,567", or among whole numbers in a table with decimal points.
        bool Groups(ReadOnlySpan<char> cell, int column) => MarkOf(cell) is not None and char mark
            && (!Number.Is(cell) || (!whole.Decimal.Contains(mark)
                && (whole.Grouping.Contains(mark)
                    || (whole.Decimal.Count > 0 && columns[column] is { HasWhole: true, Decimal.Count: 0 }))));
    }

    private static char MarkOf(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("+-−");
        int lead = text.IndexOfAnyExceptInRange('0', '9');
        if (lead is < 1 or > 3 || text[0] == '0' || !Marks.Contains(text[lead]))
        {
            return None;
        }

        char mark = text[lead];
        text = text[lead..];
        while (text.Length >= 4 && text[0] == mark && IsDigits(text[1..4]))
        {
            text = text[4..];
        }

        return text.IsEmpty || (text[0] is ',' or '.' && text[0] != mark && IsDigits(text[1..])) ? mark : None;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>What the numbers of a column, or of a table, show about their marks.</summary>
    private sealed class Evidence
    {
        public HashSet<char> Decimal { get; } = [];

        public HashSet<char> Grouping { get; } = [];

        public (int Line, string Text)? DoubtfulComma { get; private set; }

        public bool HasWhole { get; private set; }

        public bool HasHundreds { get; private set; }

        public void Note(Row row, int column)
        {
            ReadOnlySpan<char> cell = row[column].TrimStart("+-−");
            char mark = MarkOf(cell);
            int last = cell.LastIndexOfAny(',', '.');
            if (IsDigits(cell))
            {
                (HasWhole, HasHundreds) = (true, HasHundreds || cell.Length == 3);
            }
            else if (last >= 0 && cell[last] != mark && !Decimal.Contains(cell[last]) && (mark != None || Number.Is(cell)))
            {
                Decimal.Add(cell[last]);
            }

            if (mark != None && !Number.Is(cell))
            {
                Grouping.Add(mark);
            }
            else if (mark == ',')
            {
                DoubtfulComma ??= (row.Line, row[column].ToString());
            }
        }
    }
}
