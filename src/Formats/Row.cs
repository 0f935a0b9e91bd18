namespace Chi2Plugins.Formats;

/// <summary>The trimmed cells of a row that is not blank: all that the source of a <see cref="Table"/> must supply.</summary>
/// <param name="Line">Its place in the file, from 1.</param>
/// <param name="Cells">The text of each cell.</param>
/// <param name="IsComment">Whether it is marked as a comment. A comment may still hold the header.</param>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false)
{
    /// <summary>A cell, which is empty beyond the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}
