using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Reads Matrix Market files: a banner, a line of sizes, and then entries counted from 1 or all the values by columns.</summary>
internal sealed class MatrixMarketFile : IDisposable
{
    private const string Banner = "MatrixMarket";
    private const int LongestLine = 1024, BytesPerEntry = 32;
    private static readonly char[] Gaps = [' ', '\t', '\u00A0', '\uFEFF', '\u001A'];

    private readonly FileInfo file;
    private readonly StreamReader reader;
    private readonly char[] buffer = new char[LongestLine];
    private int line;

    private MatrixMarketFile(FileInfo file) => (this.file, reader) = (file, new StreamReader(Limits.Open(file)));

    public static bool Marks(byte[] head)
    {
        using var text = new StreamReader(new MemoryStream(head));
        return IsBanner(text.ReadToEnd());
    }

    public static StoredArray Open(FileInfo file)
    {
        Header header = Read(file, (_, header) => header);
        long[] shape = [header.Rows, header.Columns];
        return header.Entries is null
            ? new StoredArray(file, "", shape, () => Read(file, (text, again) => text.ReadArray(again)))
            : new StoredArray(file, "", shape, null, () => Read(file, (text, again) => text.ReadCoordinates(again)));
    }

    public void Dispose() => reader.Dispose();

    private static bool IsBanner(ReadOnlySpan<char> text) =>
        text.TrimStart('\uFEFF').TrimStart() is ['%', ..] start
            && start.TrimStart('%').StartsWith(Banner, StringComparison.OrdinalIgnoreCase);

    private static T Read<T>(FileInfo file, Func<MatrixMarketFile, Header, T> read)
    {
        using var text = new MatrixMarketFile(file);
        return read(text, text.ReadHeader());
    }

    private Header ReadHeader()
    {
        string[] banner = Array.ConvertAll(NextWords(skipComments: false) ?? [], word => word.ToLowerInvariant());
        if (banner is not [_, "matrix", ("coordinate" or "array") and string format, string field, string symmetry]
            || (field, format) is not (("real" or "double" or "integer" or "unsigned-integer", _) or ("pattern", "coordinate"))
            || symmetry is not ("general" or "symmetric" or "skew-symmetric"))
        {
            throw Fault(
                "the banner is not that of a real matrix. After %%MatrixMarket matrix, give coordinate or array; real, integer or pattern; "
                + "and general, symmetric or skew-symmetric.");
        }

        bool isSparse = format == "coordinate";
        string[] words = NextWords() ?? [];
        long[] sizes = words.Length == (isSparse ? 3 : 2) ? Array.ConvertAll(words, Whole)
            : throw Fault(
                $"expected the numbers of rows{(isSparse ? ", columns and entries" : " and columns")}. Give them after the comments.");
        var header = new Header(
            Limits.Dimension(file, sizes[0], "rows"),
            Limits.Dimension(file, sizes[1], "columns"),
            isSparse ? sizes[2] : null,
            field == "pattern",
            symmetry switch { "general" => 0, "symmetric" => 1, _ => -1 });
        return header.Mirror == 0 || header.Rows == header.Columns ? header
            : throw Fault($"a {symmetry} matrix must be square. Check the sizes, or call it general.");
    }

    private double[] ReadArray(Header header)
    {
        (int rows, int columns, _, _, int mirror) = header;
        double[] values = new double[StoredArray.CountValues(file, [rows, columns])];
        for (int column = 0; column < columns; column++)
        {
            for (int row = mirror switch { 0 => 0, 1 => column, _ => column + 1 }; row < rows; row++)
            {
                values[row + (column * rows)] = Value(NextEntry(1, "one value")[0]);
                if (mirror != 0)
                {
                    values[column + (row * rows)] = mirror * values[row + (column * rows)];
                }
            }
        }

        return AtEnd(values);
    }

    private List<Entry> ReadCoordinates(Header header)
    {
        Limits.CheckMemory(file, header.Entries ?? 0, BytesPerEntry * (header.Mirror == 0 ? 1 : 2), "entries");
        List<Entry> entries = [];
        int side = 0;
        for (long count = 0; count < header.Entries; count++)
        {
            string[] words = header.IsPattern ? NextEntry(2, "a row and a column") : NextEntry(3, "a row, a column and a value");
            (int row, int column) = (Index(words[0], header.Rows, "row"), Index(words[1], header.Columns, "column"));
            double value = header.IsPattern ? 1 : Value(words[2]);
            entries.Add((row, column, value));
            if (header.Mirror != 0 && row != column)
            {
                side = side != Math.Sign(column - row) ? Math.Sign(row - column)
                    : throw Fault("a symmetric file has entries on both sides of the diagonal. Keep one side, or call it general.");
                entries.Add((column, row, header.Mirror * value));
            }
        }

        return AtEnd(entries);
    }

    private T AtEnd<T>(T result) => NextWords() is null ? result : throw Fault("more entries than the header declares. Correct its sizes.");

    private string[] NextEntry(int width, string what) =>
        NextWords() is not { } words
            ? throw Fault("the file ends before all the entries that its header declares. Copy it again, or correct its sizes.")
        : words.Length == width ? words
        : throw Fault($"expected {what}. Give one entry on each line, with spaces between its parts.");

    private long Whole(string word) => long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number
        : throw Fault("expected a whole number. Write sizes, rows and columns in digits alone.");

    private int Index(string word, int count, string what) => Whole(word) is long index && index >= 1 && index <= count ? (int)index - 1
        : throw Fault($"{what} {word} is outside the matrix. Count from 1 to {count}.");

    private double Value(string word) =>
        Number.Parse(word) is { } value && double.IsFinite(value) ? value : throw Fault("the value is not a finite number. Give one.");

    /// <summary>The words of the next line that has any; null at the end.</summary>
    private string[]? NextWords(bool skipComments = true)
    {
        for (int next = reader.Read(); next >= 0; next = reader.Read())
        {
            line++;
            int length = 0;
            for (; next is not (-1 or '\n' or '\r'); next = reader.Read())
            {
                // A comment may be of any length, so only its start is kept.
                if (length < LongestLine)
                {
                    buffer[length++] = (char)next;
                }
                else if (buffer[0] != '%')
                {
                    throw Fault($"the line is longer than {LongestLine} characters. Give one entry on each line.");
                }
            }

            if (next == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }

            if (length > 0 && new string(buffer, 0, length).Split(Gaps, StringSplitOptions.RemoveEmptyEntries) is [string first, ..] words
                && !(skipComments && first[0] == '%'))
            {
                return words;
            }
        }

        return null;
    }

    private InputException Fault(string causeAndMend) => new($"{file}, line {line}: {causeAndMend}");

    /// <summary>
    /// Entries is null for an array. Mirror is the factor from an entry to its image across the diagonal, or 0 for no image.
    /// </summary>
    private sealed record Header(int Rows, int Columns, long? Entries, bool IsPattern, int Mirror);
}
