namespace Chi2Plugins.Formats;

/// <summary>What the rows of a file amount to: titles to skip, perhaps a header, and a body of numbers.</summary>
/// <param name="Header">The title of each column, if there are any.</param>
/// <param name="Body">The rows of data.</param>
/// <param name="Numeric">The columns that mostly hold numbers.</param>
internal sealed record TableLayout(Heading[]? Header, List<Row> Body, int[] Numeric)
{
    private const int SampledRows = 25;

    public static TableLayout Find(FileInfo file, List<Row> rows)
    {
        List<Row> content = rows.FindAll(row => !row.IsComment);
        Row[] candidates = [.. content.Where(row => row.Cells.Any(Number.Is))];
        if (candidates.Length == 0)
        {
            throw new InputException($"{file} holds no numbers. Give a table with one row of numbers on each line.");
        }

        // From the end, so that data win a tie with the titles above them.
        int step = Math.Max(1, candidates.Length / SampledRows);
        Row[] sample = [.. candidates.Where((_, index) => (candidates.Length - 1 - index) % step == 0).Reverse()];
        sample = [.. sample.GroupBy(row => row.Cells.Length).MaxBy(group => group.Count())!];
        int width = sample[0].Cells.Length;
        int[] numeric = [.. Enumerable.Range(0, width).Where(column =>
            sample.Count(row => Number.Is(row[column])) >= Math.Max(1, sample.Count(row => row[column].Length > 0) / 2.0))];

        int first = FindFirstData(content, numeric, width);
        List<Row> body = content[first..];
        if (width > 1 && body[0] is { Cells: [string count] } && Number.Parse(count) == body.Count - 1)
        {
            body.RemoveAt(0);
        }

        Heading[]? header = FindHeader(rows.FindAll(row => row.Line < body[0].Line), numeric, width);
        int most = Math.Max(width, header?.Length ?? 0), fewest = numeric.LastOrDefault() + 1;
        if (body.Find(row => row.Cells.Length < fewest || row.Filled > most) is { } ragged)
        {
            throw new InputException(
                $"{file}, line {ragged.Line}: {ragged.Cells.Length} cells where other rows have {width}. "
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
        int first = content.FindIndex(row => row.Cells.Length == width && numeric.All(column => Number.Is(row[column])));
        first = first < 0 ? content.FindIndex(row => row.Cells.Any(Number.Is)) : first;
        while (first > 0 && content[first - 1] is { } above
            && (Number.Is(above[0]) || (above.Cells.Length == width && numeric.Any(column => Number.Is(above[column])))))
        {
            first--;
        }

        return first;
    }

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
            [.., Row names, Row units] when numeric.Any(column => Heading.IsUnit(units[column])) && units.Line == names.Line + 1
                && numeric.All(column => units[column].Length == 0 || Heading.IsUnit(units[column])) =>
                [.. names.Cells.Select((name, column) => Heading.Parse($"{name} ({units[column]})"))],
            _ => [.. fitting[^1].Cells.Select(Heading.Parse)],
        };
    }
}
