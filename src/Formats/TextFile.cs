namespace Chi2Plugins.Formats;

/// <summary>Decodes text files.</summary>
internal static class TextFile
{
    /// <summary>The cause and the mend for text that <see cref="IsGarbled"/>.</summary>
    public const string NotUtf8 =
        "The file is not in UTF-8. Save it as UTF-8, which Excel calls CSV UTF-8, or use plain letters, as in uGal.";

    /// <summary>What the decoder gives for a byte that is not UTF-8, such as a legacy code page's µ or °.</summary>
    public const char Garbled = '\uFFFD';

    // What a table costs in memory, at worst.
    private const int BytesPerLine = 128, BytesPerByte = 8;

    /// <summary>Whether a file begins as a zip archive does, and so as an xlsx workbook does.</summary>
    public static bool IsArchive(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>Whether some text has lost a letter in decoding.</summary>
    public static bool IsGarbled(ReadOnlySpan<char> text) => text.Contains(Garbled);

    /// <summary>The lines of a file in UTF-8, or in what its byte-order mark says, with any line ending, decoded on demand.</summary>
    public static IEnumerable<string> Lines(FileInfo file, ArraySegment<byte> bytes)
    {
        long lines = Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        long needed = (lines * BytesPerLine) + ((long)bytes.Count * BytesPerByte);
        if (needed > MemoryBudget.Bytes)
        {
            throw new InputException(
                $"{file} needs about {needed >> 20} MiB of memory as text, and there are {MemoryBudget.Bytes >> 20}. Use fewer data, "
                + "or NPY for a matrix.");
        }

        using var reader = new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), bufferSize: 1 << 14);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            yield return (line.Contains('\0') ? WithoutNuls(file, line, number) : line).Trim('\uFEFF', '\u001A');
        }
    }

    /// <summary>Loggers and old programs pad their text with NULs. In a first line, or within a word, they mean something else.</summary>
    private static string WithoutNuls(FileInfo file, string line, int number)
    {
        string[] pieces = line.Split('\0', StringSplitOptions.RemoveEmptyEntries);
        static bool Separates(char letter) => letter is ' ' or '\t' or ',' or ';' or '|';
        if (number == 1 || !pieces.Zip(pieces.Skip(1)).All(pair => Separates(pair.First[^1]) || Separates(pair.Second[0])))
        {
            throw new InputException(
                $"{file} is not a text file, or is damaged in line {number}, or is UTF-16 with no byte-order mark. "
                + "Save it as UTF-8 text, or a table as CSV or xlsx.");
        }

        Finding.Raise(
            "stray-bytes", $"{file.Name} holds NUL bytes, which were passed over. If it was cut off as it was written, rows may be lost.");
        return string.Concat(pieces);
    }
}
