namespace Chi2Plugins.Formats;

/// <summary>A table of numbers from a file as people save it: xlsx, or text with any usual separator, gzipped or not.</summary>
/// <remarks>Columns count from 0. Every fault in the file is an <see cref="InputException"/> that names the line and the mend.</remarks>
public sealed class Table
{
    private const double LongestLength = 1e9;

    private readonly FileInfo file;
    private readonly TableLayout layout;

    internal Table(FileInfo file, TableLayout layout) => (this.file, this.layout) = (file, layout);

    /// <summary>The number of rows of data.</summary>
    public int RowCount => layout.Body.Count;

    /// <summary>The columns that hold numbers, from left to right, except a nameless first column of row labels.</summary>
    public IReadOnlyList<int> NumericColumns =>
        layout is { Header: [{ Text: "" }, ..], Numeric: [0, _, ..] } ? layout.Numeric[1..] : layout.Numeric;

    /// <summary>Whether its columns have titles.</summary>
    public bool HasHeader => layout.Header is not null;

    /// <summary>That of the places, if the file states one.</summary>
    internal CoordinateSystem? System => layout.System;

    /// <summary>Reads a file.</summary>
    /// <param name="file">The file.</param>
    /// <param name="mayBeOneColumn">Whether a single column would make sense, so that "1,5" might be one number.</param>
    /// <param name="warnings">
    /// Best left out: what was passed over, such as a row of totals, is then raised as a finding. A list gets the messages instead.
    /// </param>
    public static Table Read(FileInfo file, bool mayBeOneColumn = false, ICollection<string>? warnings = null)
    {
        using IDisposable? listing = warnings is null ? null : Finding.Listen(finding => warnings.Add(finding.Message));
        return ReaderScope.TryRead(file) is FileContents contents
            ? ReadOnce.Get((file.FullName, typeof(TableContents)), () => ReaderContents.ToTable(file, contents))
            : ReadOnce.Get((file.FullName, mayBeOneColumn), () => Parse(file, mayBeOneColumn));
    }

    private static Table Parse(FileInfo file, bool mayBeOneColumn)
    {
        ArraySegment<byte> bytes = Limits.ReadBytes(file);
        GridFile.RefuseAsTable(file, bytes);
        List<Row> rows = TextFile.IsArchive(bytes) ? Workbook.Read(file, bytes) : DelimitedText.Read(file, bytes, mayBeOneColumn);
        int[] percentages = Percentages.Remove(rows);
        var table =
            new Table(file, TableLayout.Find(file, Thousands.Remove(file, Angles.Convert(rows))) with { Percentages = percentages });
        table.RefuseGarbledTitles();
        table.RefuseMixedDecimalMarks();
        return table.HasImaginaryParts() && !table.HasHeader
            ? throw table.Fault(0, "the numbers are complex. Give real ones, such as the real parts above the imaginary parts.")
            : table;
    }

    /// <summary>Reads a file in which every column counts, so that one with no values is a fault and is not passed over.</summary>
    public static Table ReadMatrix(FileInfo file)
    {
        Table table = Read(file);
        (Heading[] header, Row first) = (table.layout.Header ?? [], table.layout.Body[0]);
        int[] blank = [.. Enumerable.Range(0, Math.Max(first.Count, header.Length)).Where(table.IsBlank)];
        foreach (int column in blank.Where(column => header.ElementAtOrDefault(column)?.Text.Length > 0 || !first[column].IsEmpty))
        {
            throw table.Fault(0, $"{table.Describe(column)} has no value in any row. Fill it in, or remove it.");
        }

        // With no titles, nothing tells a lost column from a separator that ends each line.
        if (blank.Length > 0 && !table.HasHeader)
        {
            Finding.Raise(
                "empty-column",
                $"Column {blank[0] + 1} of {file.Name} is empty, so the matrix was read with {table.NumericColumns.Count} columns.");
        }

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
            : int.TryParse(titleOrNumber, out int number) && number >= 1 && number <= layout.Body[0].Count ? number - 1
            : Find(titleOrNumber) ?? throw new InputException($"{file} has no column '{titleOrNumber}'. Choose among {this}.");
    }

    /// <summary>As <see cref="Find"/>, but failing that a title may name a datum or a zone too, if only one such fits.</summary>
    internal int? FindPlace(string[] names) =>
        Find(names) ?? (NumericColumns.Where(column => names.Contains(Title(column).Place)).ToArray() is [int only] ? only : null);

    /// <summary>Every column that has a title.</summary>
    internal IEnumerable<int> TitledColumns =>
        Enumerable.Range(0, layout.Header?.Length ?? 0).Where(column => Title(column).Text != "");

    /// <summary>A column's title, which is empty if it has none.</summary>
    internal Heading Title(int column) => layout.Header?.ElementAtOrDefault(column) ?? new Heading("", "", "");

    /// <summary>The unit of a column, as lower-case letters and digits ("km", "ugal", "ms2", "percent"), or empty.</summary>
    internal string Unit(int column) => layout.Percentages.Contains(column) ? "percent" : Title(column).Unit;

    /// <summary>The metres in the unit of length that a column's title states; null if it states none.</summary>
    internal double? Metres(int column) => Unit(column) is { Length: > 0 } unit
        ? Heading.MetresIn(unit) ?? throw new InputException(
            $"{file}: the unit '{Shorten(unit)}' in the title of {Describe(column)} is unknown. Use m, km, cm, mm or ft.")
        : null;

    /// <summary>A column in metres, given the metres in its unit in case it states none.</summary>
    internal double[] Lengths(int column, double unstated) => Scaled(column, Metres(column) ?? unstated, LongestLength, "a length");

    internal double[] Scaled(int column, double scale, double largest, string what)
    {
        double[] values = Array.ConvertAll(Numbers(column), value => value * scale);
        int bad = Array.FindIndex(values, value => Math.Abs(value) > largest);
        return bad < 0 ? values : throw Fault(bad, $"{Describe(column)} is too large for {what}. Correct it, or remove the row.");
    }

    /// <summary>The finite numbers of a column.</summary>
    public double[] Numbers(int column) => layout.Percentages.Contains(column)
        ? throw Fault(0, $"{Describe(column)} holds percentages, which serve only as errors. Give plain numbers.")
        : NumbersAsShown(column);

    /// <summary>As <see cref="Numbers"/>, with 5 for "5%".</summary>
    internal double[] NumbersAsShown(int column)
    {
        double[] values = new double[RowCount];
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<char> cell = layout.Body[row][column];
            values[row] = Number.Parse(cell) is { } value && double.IsFinite(value) ? value : throw Fault(
                row,
                $"{Describe(column)} {(cell.Length == 0 ? "is empty" : $"holds '{Shorten(cell.ToString())}'")}. "
                + "Give a finite number, or remove the row.");
        }

        return values;
    }

    /// <summary>Whether some cell of the first row is an imaginary part, as in "3.8 + 1.9i".</summary>
    private bool HasImaginaryParts() => layout.Body[0].Any(cell => cell is [_, .., 'i' or 'j'] && Number.Is(cell[..^1]));

    /// <summary>The table without the rows that miss a value in one of some columns.</summary>
    internal Table WithoutGaps(params int[] columns)
    {
        List<Row> whole = layout.Body.FindAll(row => !HasGap(row, columns));
        return whole.Count > 0 ? new Table(file, layout with { Body = whole }) : throw new InputException(
            $"{file}: no row has all of {string.Join(", ", columns.Select(Describe))}. Fill them in, or remove an empty column.");
    }

    /// <summary>The table without the rows that have the same numbers in some columns as an earlier row.</summary>
    internal Table WithoutCopies(int[] columns)
    {
        double[][] values = Array.ConvertAll(columns, NumbersAsShown);
        var seen = new HashSet<int>(RowCount, EqualityComparer<int>.Create(
            (a, b) => values.All(column => column[a] == column[b]),
            row => values.Aggregate(0, (hash, column) => HashCode.Combine(hash, column[row]))));
        return new Table(file, layout with { Body = [.. layout.Body.Where((_, row) => seen.Add(row))] });
    }

    internal Table Keep(int[] rows) => new(file, layout with { Body = [.. rows.Select(row => layout.Body[row])] });

    /// <summary>Says what a column was taken for.</summary>
    internal string Took(int column, string role, string unit) => $"{Describe(column)} as {role} in {unit}";

    /// <summary>Whether every value of a column is missing.</summary>
    internal bool IsBlank(int column) => layout.Body.TrueForAll(row => Number.IsMissing(row[column]));

    /// <summary>A cell that says yes or no.</summary>
    internal bool IsYes(int row, int column) => layout.Body[row][column].ToString().ToUpperInvariant() switch
    {
        "Y" or "YES" or "TRUE" => true,
        "N" or "NO" or "FALSE" => false,
        string text when Number.Parse(text) is (0 or 1) and double flag => flag == 1,
        string other => throw Fault(row, $"{Describe(column)} holds '{Shorten(other)}'. Give yes or no, or 1 or 0."),
    };

    /// <summary>The place of each row in the table that this one is part of, and its label in a column.</summary>
    internal DataOrigin OriginIn(Table whole, int? column)
    {
        int[] lines = [.. whole.layout.Body.Select(row => row.Line)];
        return new(
            [.. layout.Body.Select(row => Array.BinarySearch(lines, row.Line))],
            column is int labelled ? [.. layout.Body.Select(row => row[labelled].ToString())] : null);
    }

    /// <summary>What to call each row in a message: by any label in a column, and by its line. It does not hold on to the table.</summary>
    internal Func<int, string> RowNames(int? column)
    {
        int[] lines = [.. layout.Body.Select(row => row.Line)];
        string[]? labels = column is int labelled ? [.. layout.Body.Select(row => row[labelled].ToString())] : null;
        return row =>
            labels?[row] is { Length: > 0 } label
                ? $"station {Shorten(label)} (line {lines[row]})"
                : $"the station on the file's line {lines[row]}";
    }

    /// <summary>
    /// A number from 0 for each row: that of its label in a column, or else of the heading such as "Line 1010" that it stands under.
    /// Null if that makes a single group.
    /// </summary>
    internal int[]? Groups(int? column)
    {
        string[] labels = [.. layout.Body.Select(row => column is int labelled ? row[labelled].ToString() : row.Group)];
        Dictionary<string, int> numbers = labels.Distinct().Index().ToDictionary(label => label.Item, label => label.Index);
        return numbers.Count > 1 ? Array.ConvertAll(labels, label => numbers[label]) : null;
    }

    /// <summary>An error that names the file and the line of a row, to be thrown.</summary>
    public InputException Fault(int row, string causeAndMend) => new($"{file}, line {layout.Body[row].Line}: {causeAndMend}");

    /// <summary>Lists the columns of numbers, for messages.</summary>
    public override string ToString() =>
        string.Join(", ", NumericColumns.Take(12).Select(Describe)) + (NumericColumns.Count > 12 ? ", …" : "");

    /// <summary>Makes a user's text fit to quote in a message.</summary>
    internal static string Shorten(string text) => ControlCharacters.Replace(text[..Math.Min(40, text.Length)], '?');

    private static bool HasGap(Row row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (Number.IsMissing(row[column])
                || (row[column].ContainsAny('e', 'E')
                    && Math.Abs(Number.Parse(row[column]) ?? 0) is >= Number.SmallestDummy and < double.PositiveInfinity))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A column's number and any title, for messages.</summary>
    public string Describe(int column) =>
        $"column {column + 1}" + (layout.Header?.ElementAtOrDefault(column) is { } heading ? $" ({Shorten(heading.Text)})" : "");

    /// <summary>The letter that a title has lost may be part of its unit, or of the name by which its column is found.</summary>
    private void RefuseGarbledTitles()
    {
        if (layout.Numeric.Where(column => TextFile.IsGarbled(Title(column).Text)).ToArray() is [int titled, ..])
        {
            throw new InputException($"{file}: the title of {Describe(titled)} cannot be read. {TextFile.NotUtf8}");
        }
    }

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
                if (layout.Body[row][column] is var cell && cell.Contains(mark) && Number.Is(cell))
                {
                    return (row, Shorten(cell.ToString()));
                }
            }
        }

        return null;
    }
}
