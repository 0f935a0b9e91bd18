namespace Chi2Plugins.Formats;

/// <summary>Reads the topography and the models of UBC-GIF's 2D programs. Both begin with a line of two numbers.</summary>
internal static class UbcSectionFile
{
    /// <summary>The points under a line "count elev0", and elev0, from which the mesh hangs; null for any other file.</summary>
    public static (Table Points, double MeshTop)? TryReadTopography(FileInfo file)
    {
        List<Row> rows = GridFile.IsGrid(file) ? [] : [.. UbcText.Rows(file)];
        return rows is [Row first, _, _, ..] && IsFirstInFile(file, first) && UbcText.LeadingNumbers(first) is [double count, double top]
            && count == rows.Count - 1 && rows.Skip(1).All(row => row.Count == 2)
            ? (new Table(file, new TableLayout([Heading.Parse("x"), Heading.Parse("z")], rows[1..], [0, 1])), top)
            : null;
    }

    /// <summary>The value of each cell, from "nx nz" and then rows from the top; null for any other file.</summary>
    public static double[]? TryReadModel(FileInfo file, Mesh mesh)
    {
        List<Row> rows = [.. UbcText.Rows(file)];
        if (rows is not [{ Count: 2 } first, _, ..]
            || UbcText.LeadingNumbers(first) is not [>= 1 and double columns, >= 1 and double layers]
            || columns * layers != rows.Skip(1).Sum(row => row.Count))
        {
            return null;
        }

        if (columns != mesh.Axes[0].Count || layers != mesh.Axes[1].Count)
        {
            throw new InputException(
                $"{file} is a model of {columns} × {layers} cells, but the mesh has {mesh.Axes[0].Count} × {mesh.Axes[1].Count}. "
                + "Use the mesh that the model was made on.");
        }

        (int Line, string Text)[] words = [.. rows.Skip(1).SelectMany(row => row.Cells, (row, word) => (row.Line, word))];
        return [.. Enumerable.Range(0, mesh.Count)
            .Select(cell => words[mesh.Position(cell, 0) + (mesh.Axes[0].Count * mesh.Position(cell, 1))])
            .Select(word => Number.Parse(word.Text) is double value && double.IsFinite(value) ? value : throw new InputException(
                $"{file}, line {word.Line}: '{Table.Shorten(word.Text)}' is not a finite number, and its cell is under the ground. "
                    + "Give one."))];
    }

    /// <summary>Under titles, it would be the first point of a table.</summary>
    private static bool IsFirstInFile(FileInfo file, Row row) =>
        TextFile.Lines(file, Limits.ReadBytes(file)).Take(row.Line - 1).All(line => line.Trim() is "" or ['!', ..]);
}
