using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Streams rows of numbers that read back exactly, with no garbage.</summary>
internal static class NumberRows
{
    private const int LongestNumber = 32;

    public static StreamWriter Create(string path) => new(path, append: false, encoding: null, bufferSize: 1 << 16) { NewLine = "\n" };

    public static void Write(TextWriter writer, char separator, int rows, params Func<int, double>[] columns)
    {
        // Coordinates mostly repeat from row to row, and spelling a number is the slow part.
        var last = new (double Value, int Length)[columns.Length];
        char[] texts = new char[LongestNumber * columns.Length];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                Span<char> text = texts.AsSpan(LongestNumber * column, LongestNumber);
                double value = columns[column](row);
                if (row == 0 || value != last[column].Value)
                {
                    last[column].Value = value;
                    value.TryFormat(text, out last[column].Length, provider: CultureInfo.InvariantCulture);
                    text[last[column].Length++] = column + 1 < columns.Length ? separator : '\n';
                }

                writer.Write(text[..last[column].Length]);
            }
        }
    }
}
