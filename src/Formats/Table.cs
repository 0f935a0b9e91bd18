namespace Chi2Plugins.Formats;

/// <summary>A table of numbers from a file as people save it: any usual encoding, separator and decimal mark, header or none.</summary>
/// <remarks>Columns count from 0. Every fault in the file is an <see cref="InputException"/> that names the line and the mend.</remarks>
public sealed class Table
{
    private readonly FileInfo file;
    private readonly TableLayout layout;

    internal Table(FileInfo file, TableLayout layout) => (this.file, this.layout) = (file, layout);

    /// <summary>The number of rows of data.</summary>
    public int RowCount => layout.Body.Count;

    /// <summary>The columns that hold numbers, from left to right, except a nameless first column of row labels.</summary>
    public IReadOnlyList<int> NumericColumns =>
        layout is { Header: [{ Text: "" }, ..], Numeric: [0, _, ..] } ? layout.Numeric[1..] : layout.Numeric;

    internal bool HasHeader => layout.Header is not null;

    /// <summary>Reads a file.</summary>
    /// <param name="file">The file.</param>
    /// <param name="mayBeOneColumn">Whether a single column would make sense, so that "1,5" might be one number.</param>
    public static Table Read(FileInfo file, bool mayBeOneColumn = false)
    {
        var table = new Table(file, TableLayout.Find(file, DelimitedText.Read(file, mayBeOneColumn)));
        table.RefuseMixedDecimalMarks();
        return table;
    }

    /// <summary>The column titled with the earliest of some names, whatever its case, punctuation and unit; or null.</summary>
    public int? Find(params ReadOnlySpan<string> names)
    {
        Heading[] header = layout.Header ?? [];
        foreach (string name in names)
        {
            string wanted = Heading.Parse(name).Name;
            int[] found = [.. Enumerable.Range(0, header.Length).Where(column => header[column].Name == wanted)];
            if (found.Length > 0)
            {
                return found.Length == 1 ? found[0] : throw new InputException(
                    $"{file}: columns {found[0] + 1} and {found[1] + 1} are both called '{name}'. Rename or remove one.");
            }
        }

        return null;
    }

    /// <summary>The column that a user chose, by its title or by its number from 1.</summary>
    public int Choose(string titleOrNumber)
    {
        int exact = Array.FindIndex(layout.Header ?? [], h => h.Text.Equals(titleOrNumber, StringComparison.OrdinalIgnoreCase));
        return exact >= 0 ? exact
            : int.TryParse(titleOrNumber, out int number) && number >= 1 && number <= layout.Body[0].Cells.Length ? number - 1
            : Find(titleOrNumber) ?? throw new InputException($"{file} has no column '{titleOrNumber}'. Choose among {this}.");
    }

    /// <summary>The unit in a column's title, as lower-case letters and digits ("km", "ugal", "ms2", "percent"), or empty.</summary>
    public string Unit(int column) => layout.Header?.ElementAtOrDefault(column)?.Unit ?? "";

    /// <summary>The metres in the unit of length that a column's title states; null if it states none.</summary>
    public double? Metres(int column) => Unit(column) switch
    {
        "" => null,
        "m" or "metre" or "metres" or "meter" or "meters" or "masl" => 1,
        "km" or "kilometres" or "kilometers" => 1000,
        "ft" or "feet" => 0.3048,
        string unit => throw new InputException($"{file}: the unit '{unit}' in the title of column {column + 1} is unknown. Use m, km or ft."),
    };

    /// <summary>The finite numbers of a column.</summary>
    public double[] Numbers(int column)
    {
        double[] values = new double[RowCount];
        for (int row = 0; row < values.Length; row++)
        {
            string cell = layout.Body[row][column];
            values[row] = Number.Parse(cell) is { } value && double.IsFinite(value) ? value : throw Fault(
                row,
                $"{Describe(column)} {(cell.Length == 0 ? "is empty" : $"holds '{Shorten(cell)}'")}. "
                + "Give a finite number, or remove the row.");
        }

        return values;
    }

    /// <summary>The table without the rows that have an empty cell in one of some columns.</summary>
    public Table WithoutGaps(IReadOnlyList<int> columns)
    {
        List<Row> whole = layout.Body.FindAll(row => columns.All(column => row[column].Length > 0));
        return whole.Count > 0 ? new Table(file, layout with { Body = whole }) : throw new InputException(
            $"{file}: no row has all of {string.Join(", ", columns.Select(Describe))}. Fill them in, or remove an empty column.");
    }

    /// <summary>An error that names the file and the line of a row, to be thrown.</summary>
    public InputException Fault(int row, string causeAndMend) => new($"{file}, line {layout.Body[row].Line}: {causeAndMend}");

    /// <summary>Lists the columns of numbers, for messages.</summary>
    public override string ToString() =>
        string.Join(", ", NumericColumns.Take(12).Select(Describe)) + (NumericColumns.Count > 12 ? ", …" : "");

    private static string Shorten(string text) => string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c));

    private string Describe(int column) =>
        $"column {column + 1}" + (layout.Header?.ElementAtOrDefault(column) is { } heading ? $" ({Shorten(heading.Text)})" : "");

    private void RefuseMixedDecimalMarks()
    {
        if (FirstNumberWith(',') is (int row, string comma) && FirstNumberWith('.') is (_, string point))
        {
            throw Fault(row, $"'{comma}' has a comma and '{point}' a point. Use one decimal mark, and no thousands separators.");
        }
    }

    private (int Row, string Cell)? FirstNumberWith(char mark)
    {
        for (int row = 0; row < RowCount; row++)
        {
            foreach (int column in layout.Numeric)
            {
                if (layout.Body[row][column] is { } cell && cell.Contains(mark) && Number.Is(cell))
                {
                    return (row, cell);
                }
            }
        }

        return null;
    }
}
