using System.Globalization;
using Chi2Plugins;

/// <summary>Reads a logger's file: the word LOGGER, a line of titles such as gravity:mGal, and rows with -9999 for a blank.</summary>
[Reader("sample-name", "A logger's readings, under titles such as gravity:mGal.")]
internal sealed class SampleReader : IReader
{
    private const double Blank = -9999;

    public bool Recognizes(FileInfo file, ReadOnlySpan<byte> head) => head.StartsWith("LOGGER"u8);

    public FileContents Read(FileInfo file)
    {
        Line[] lines = [.. File.ReadLines(file.FullName).Select(Line.Split).Where(line => line.Words.Length > 0)];
        if (lines is not [_, Line header, .. Line[] body])
        {
            throw new InputException($"{file} has no titles. Give them in line 2, as in: distance:m gravity:mGal");
        }

        double[][] rows = Array.ConvertAll(body, line => Numbers(file, line, header.Words.Length));
        NumberColumn Column(string title, int index)
        {
            string[] parts = title.Split(':');
            return new NumberColumn(parts[0], Array.ConvertAll(rows, row => row[index]), Unit: parts.ElementAtOrDefault(1) ?? "");
        }

        return new TableContents([.. header.Words.Select(Column)]) { Lines = Array.ConvertAll(body, line => line.Number) };
    }

    private static double[] Numbers(FileInfo file, Line line, int count)
    {
        if (line.Words.Length != count)
        {
            throw new InputException($"{file}, line {line.Number}: {line.Words.Length} values for {count} titles. A blank is -9999.");
        }

        double Parse(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InputException($"{file}, line {line.Number}: '{word}' is not a number. Correct it.");
        return [.. line.Words.Select(Parse).Select(value => value == Blank ? double.NaN : value)];
    }

    private sealed record Line(int Number, string[] Words)
    {
        public static Line Split(string text, int index) => new(index + 1, text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
    }
}
