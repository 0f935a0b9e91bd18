namespace Chi2Plugins.Formats;

/// <summary>Numbers with a percent sign, in text and in the formats of a workbook.</summary>
internal static class Percentages
{
    /// <summary>Takes the sign off each column whose numbers all bear it, and gives those columns.</summary>
    public static int[] Remove(List<Row> rows)
    {
        static bool IsPercentage(ReadOnlySpan<char> cell) => cell is [.., '%'] && Number.Is(cell[..^1].TrimEnd());
        int[] columns = [.. rows.Where(row => !row.IsComment && row.Holds('%'))
            .SelectMany(row => Enumerable.Range(0, row.Count).Where(column => IsPercentage(row[column]))).Distinct()
            .Where(column =>
                !rows.Exists(row => !row.IsComment && row.Count > 1 && Number.Is(row[column]) && !Number.IsMissing(row[column])))];
        for (int index = 0; columns.Length > 0 && index < rows.Count; index++)
        {
            Row row = rows[index];
            rows[index] = Row.Of(
                row.Line,
                [.. row.Cells.Select((cell, column) => columns.Contains(column) && IsPercentage(cell) ? cell[..^1].TrimEnd() : cell)],
                row.IsComment);
        }

        return columns;
    }

    /// <summary>What a format multiplies a number by to show it with a percent sign: 100, 1 for a literal sign, or null for none.</summary>
    public static int? FactorOf(string format)
    {
        int? factor = null;
        bool isQuoted = false;
        for (int i = 0; i < format.Length && (isQuoted || format[i] != ';'); i++)
        {
            // A backslash shows the next character. An underscore pads by its width, and a star fills with it.
            char mark = isQuoted || i + 1 == format.Length || format[i] is not ('\\' or '_' or '*') ? ' ' : format[i++];
            isQuoted ^= format[i] == '"' && mark == ' ';
            factor = format[i] != '%' || mark is '_' or '*' ? factor : isQuoted || mark == '\\' ? factor ?? 1 : 100;
        }

        return factor;
    }
}
