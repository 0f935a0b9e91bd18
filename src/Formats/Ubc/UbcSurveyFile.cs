namespace Chi2Plugins.Formats;

/// <summary>A UBC-GIF gravity, magnetic or topography file: perhaps two lines of angles, then a count and that many rows.</summary>
internal sealed class UbcSurveyFile(FileInfo file, IEnumerable<Row> rows, double[][] header)
{
    public bool IsMagnetic => header.Length == 3;

    /// <summary>The number of cells in the first row of data.</summary>
    public int Width => rows.ElementAt(header.Length).Count;

    /// <summary>The columns of each station's own inclination and declination, if it has them.</summary>
    public int[] AngleColumns => HasOwnAngles ? [3, 4] : [];

    private bool HasOwnAngles => header is [_, [_, _, 0], _];

    /// <summary>Looks at the first lines; null if they are not those of such a file.</summary>
    public static UbcSurveyFile? TryOpen(FileInfo file)
    {
        IEnumerable<Row> rows = UbcText.Rows(file);
        Row[] first = [.. rows.Take(4)];
        double[][] numbers = Array.ConvertAll(first, UbcText.LeadingNumbers);
        int lines = numbers switch { [[_], _, ..] => 1, [[_, _, _], { Length: 2 or 3 }, [_], _] => 3, _ => 0 };
        lines = lines > 0 && first[lines].Cells.TakeWhile(cell => Number.Is(cell) || Number.IsMissing(cell)).Count() >= 3 ? lines : 0;
        return lines > 0 && first[lines - 1].Cells.Count(cell => Number.Is(cell) || (cell != "-" && Number.IsMissing(cell))) == 1
            ? new UbcSurveyFile(file, rows, numbers[..lines])
            : null;
    }

    /// <summary>The rows, under the titles that the layout implies.</summary>
    public Table ReadTable()
    {
        Row count = rows.ElementAt(header.Length - 1);
        if (header[^1][0] > Limits.MostRows)
        {
            throw new InputException(
                $"{file}, line {count.Line}: the count is {count[0]}, and the limit is {Limits.MostRows}. Correct the count.");
        }

        List<Row> body = [.. rows.Skip(header.Length)];
        return header[^1][0] == body.Count
            ? Tabulate(body, HasOwnAngles ? ["x", "y", "z", "inclination", "declination"] : ["x", "y", "z"])
            : throw new InputException(
                $"{file}, line {count.Line}: the count is {count[0]}, but {body.Count} rows follow. Correct the count, "
                + "or restore the rows.");
    }

    public MagneticHeader? ReadMagnetic(Table table) => !IsMagnetic ? null : new MagneticHeader(
        new Direction(header[0][0], header[0][1]),
        header[0][2],
        HasOwnAngles ? [.. table.Numbers(3).Zip(table.Numbers(4), (dip, bearing) => new Direction(dip, bearing))]
            : [new(header[1][0], header[1][1])]);

    private Table Tabulate(List<Row> body, string[] place)
    {
        string[] titles = [.. place, "value", "sigma"];
        int width = Math.Clamp(body[0].Count, place.Length, titles.Length);
        return body.Find(row => row.Count != width) is { } ragged
            ? throw new InputException(
                $"{file}, line {ragged.Line}: {ragged.Count} cells where {width} were expected. "
                + $"Give every row {string.Join(' ', place)}, then perhaps the anomaly and its σ.")
            : new Table(file, new TableLayout([.. titles[..width].Select(Heading.Parse)], body, [.. Enumerable.Range(0, width)]));
    }
}
