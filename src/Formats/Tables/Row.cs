namespace Chi2Plugins.Formats;

/// <summary>The trimmed cells of a row that is not blank: all that the source of a <see cref="Table"/> must supply.</summary>
/// <param name="line">Its place in the file, from 1.</param>
/// <param name="text">The text that holds the cells. A string for each would make a large table several times slower to read.</param>
/// <param name="cells">Where each cell lies in the text.</param>
internal sealed class Row(int line, string text, Range[] cells)
{
    /// <summary>What a cell costs in memory, at worst.</summary>
    public const int BytesPerCell = 64;

    public int Line => line;

    /// <summary>Whether it is marked as a comment. A comment may still hold the header.</summary>
    public bool IsComment { get; init; }

    /// <summary>The heading that it stands under in a Geosoft XYZ file, such as "Line 1010".</summary>
    public string Group { get; set; } = "";

    public int Count => cells.Length;

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Filled => Array.FindLastIndex(cells, cell => cell.End.Value > cell.Start.Value) + 1;

    /// <summary>A copy of each cell.</summary>
    public string[] Cells => Array.ConvertAll(cells, cell => text[cell]);

    /// <summary>A cell, which is empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => column < cells.Length ? text.AsSpan(cells[column]) : [];

    public static Row Of(int line, string[] cells, bool isComment = false)
    {
        int end = 0;
        return new Row(line, string.Concat(cells), Array.ConvertAll(cells, cell => end..(end += cell.Length))) { IsComment = isComment };
    }

    public bool Holds(char letter) => text.Contains(letter);

    public bool Any(Func<ReadOnlySpan<char>, bool> test)
    {
        foreach (Range cell in cells)
        {
            if (test(text.AsSpan(cell)))
            {
                return true;
            }
        }

        return false;
    }

    public bool All(Func<ReadOnlySpan<char>, bool> test) => !Any(cell => !test(cell));
}
