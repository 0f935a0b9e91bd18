using System.Buffers;

namespace Chi2Plugins.Formats;

/// <summary>What the rows of a file amount to: titles to skip, perhaps a header, and a body of numbers.</summary>
/// <param name="Header">The title of each column, if there are any.</param>
/// <param name="Body">The rows of data.</param>
/// <param name="Numeric">The columns that mostly hold numbers.</param>
internal sealed record TableLayout(Heading[]? Header, List<Row> Body, int[] Numeric)
{
    private const int SampledRows = 25;
    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-–—=_+:()[] ");

    /// <summary>The columns whose numbers bore a percent sign.</summary>
    public int[] Percentages { get; init; } = [];

    /// <summary>That of the places, if the file states one.</summary>
    public CoordinateSystem? System { get; init; }

    public static TableLayout Find(FileInfo file, List<Row> rows)
    {
        List<Row> content = rows.FindAll(row => !row.IsComment);
        while (content is [_, _, .., Row last] && IsSummary(last))
        {
            Finding.Raise("summary-row", $"Line {last.Line} of {file.Name} sums up the rows above it, and was left out.");
            content.RemoveAt(content.Count - 1);
        }

        Row[] candidates = [.. content.Where(row => row.Any(Number.Is))];
        if (candidates.Length == 0)
        {
            throw new InputException($"{file} holds no numbers. Give a table with one row of numbers on each line.");
        }

        // From the end, so that data win a tie with the titles above them.
        int step = Math.Max(1, candidates.Length / SampledRows);
        Row[] sample = [.. candidates.Where((_, index) => (candidates.Length - 1 - index) % step == 0).Reverse()];
        sample = [.. sample.GroupBy(row => row.Count).MaxBy(group => group.Count())!];
        int width = sample[0].Count;
        int[] numeric = [.. Enumerable.Range(0, width).Where(column =>
            sample.Count(row => Number.Is(row[column])) >= Math.Max(
                1, sample.Count(row => Number.Is(row[column]) || !Number.IsMissing(row[column])) / 2.0))];

        int first = FindFirstData(content, numeric, width);
        List<Row> body = content[first..];
        if (width > 1 && body.Count > 1 && body[0].Filled == 1 && Number.Parse(body[0][0]) == body.Count - 1
            && (first == 0 || body[0].Count == 1))
        {
            body.RemoveAt(0);
        }

        Heading[]? header = FindHeader([.. rows.TakeWhile(row => row != body[0]).Where(row => !IsRule(row))], numeric, width);
        if (header is null && body.Count > 1 && IsNumbering(body[0]))
        {
            header = [.. body[0].Cells.Select(Heading.Parse)];
            body.RemoveAt(0);
        }

        int most = Math.Max(width, header?.Length ?? 0), fewest = numeric.LastOrDefault() + 1;
        if (body.Find(row => row.Count < fewest || (row.Count > most && row.Filled > most)) is { } ragged)
        {
            throw new InputException(
                $"{file}, line {ragged.Line}: {ragged.Count} cells where other rows have {width}. "
                + "Give every row the same columns, or start the line with # to skip it.");
        }

        if (header is null && first > 0 && content[first - 1] is { } above
            && above.Cells.Any(cell => Heading.Parse(cell).Name is "x" or "value"))
        {
            throw new InputException($"{file}, line {above.Line}: {above.Filled} names for {width} columns. Name every column.");
        }

        return new TableLayout(header, body, numeric);
    }

    // Faulty rows next to the first sound one belong to the body, so that they are reported and not skipped as titles.
    private static int FindFirstData(List<Row> content, int[] numeric, int width)
    {
        int first = content.FindIndex(row => row.Count == width && numeric.All(column => Number.Is(row[column])));
        first = first < 0 ? content.FindIndex(row => row.Any(Number.Is)) : first;
        while (first > 0 && content[first - 1] is { } above
            && (Number.Is(above[0]) || (above.Count == width && numeric.Any(column => Number.Is(above[column])))
                || (above.Count == width && above.All(Number.IsMissing) && (first == 1 || !IsRule(above)))))
        {
            first--;
        }

        return first;
    }

    private static bool IsSummary(Row row) => Heading.Parse(Array.Find(row.Cells, cell => cell.Length > 0) ?? "").Name
        is "total" or "totals" or "grandtotal" or "sum" or "mean" or "average";

    // A line under the titles, or a row of units that states none.
    private static bool IsRule(Row row) => row.All(cell => !cell.ContainsAnyExcept(RuleMarks));

    // The titles that pandas gives to a matrix: nothing over the row labels, then 0, 1, 2 and so on.
    private static bool IsNumbering(Row row) =>
        row.Count > 2 && row[0].IsEmpty && Enumerable.Range(1, row.Count - 1).All(column => Number.Parse(row[column]) == column - 1);

    private static Heading[]? FindHeader(List<Row> above, int[] numeric, int width)
    {
        List<Row> fitting = above.FindAll(row => !numeric.Any(column => Number.Is(row[column])) && row.Filled > numeric.LastOrDefault()
            && (row.Filled <= width || (!row.IsComment && row == above[^1] && width > 1)));
        if (fitting.Exists(row => !row.IsComment))
        {
            fitting.RemoveAll(row => row.IsComment);
        }

        return fitting switch
        {
            [] => null,
            [.., Row names, Row units] when numeric.Any(column => Heading.IsUnit(units[column].ToString())) && units.Line == names.Line + 1
                && numeric.All(column => Number.IsMissing(units[column]) || Heading.IsUnit(units[column].ToString())) =>
                [.. names.Cells.Select((name, column) => WithUnit(name, units[column].ToString()))],
            _ => [.. fitting[^1].Cells.Select(Heading.Parse)],
        };
    }

    // A unit that the title states already is not added again, or "x (m)" over "m" would be in mm.
    private static Heading WithUnit(string title, string unit) =>
        Heading.Parse(Number.IsMissing(unit) || Heading.Parse(title).Unit == Heading.Spelling(unit) ? title : $"{title} ({unit})");
}
