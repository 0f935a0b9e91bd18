namespace Chi2Plugins.Formats;

/// <summary>The lines of a grid that is stored as text.</summary>
internal sealed class GridText(FileInfo file)
{
    /// <summary>What may stand before the first word, once NULs are gone: a byte order mark, as Latin-1, and white space.</summary>
    public static readonly char[] Padding = ['\u00EF', '\u00BB', '\u00BF', '\u00FE', '\u00FF', ' ', '\t', '\r', '\n'];

    public List<string> Lines { get; } = [.. TextFile.Lines(file, Limits.ReadBytes(file))];

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Every number from a line on, counting lines from 0.</summary>
    public double[] Numbers(int firstLine) => [.. Enumerable.Range(firstLine, Math.Max(0, Lines.Count - firstLine)).SelectMany(
        line => Words(Lines[line]),
        (line, word) => Number.Parse(word) ?? (Number.IsMissing(word) ? double.NaN : throw Fault(line, word)))];

    /// <summary>The values, if there are as many as the header says.</summary>
    public double[] Exactly(int count, double[] values) => values.Length == count ? values : throw new InputException(
        $"{file} holds {values.Length} values, and its header declares {count}. Correct the header, or copy the file again.");

    public InputException Fault(int line, string word) =>
        new($"{file}, line {line + 1}: '{Table.Shorten(word)}' is not a number. Correct it.");

    public InputException Lacks(string key) => new($"{file} gives no number for {key}. Add it to the header.");
}
