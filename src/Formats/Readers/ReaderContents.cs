using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Makes a reader's results into the tables, grids and arrays of the built-in formats, so that one logic serves both.</summary>
internal static class ReaderContents
{
    /// <exception cref="InputException">The file holds something other than a table.</exception>
    public static Table ToTable(FileInfo file, FileContents contents)
    {
        if (contents is not TableContents table)
        {
            throw new InputException(
                $"The {ReaderScope.ReaderOf(file)!.Title} finds {(contents is GridContents ? "a grid" : "arrays")} in {file}, and a table "
                + "is needed here. A grid serves as the data or the topography of a 3D problem, "
                + "and an array as a matrix, its data or a model.");
        }

        int rows = ContentsRules.RowsIn(table.Columns[0]);
        Limits.CheckMemory(file, (long)rows * table.Columns.Count, Row.BytesPerCell, "cells");
        Heading[] header = [.. table.Columns.Select(HeadingOf)];
        var layout = new TableLayout(
            Header: header.Any(heading => heading.Text.Length > 0) ? header : null,
            Body: [.. Enumerable.Range(0, rows).Select(row => RowOf(table, row))],
            Numeric: [.. Enumerable.Range(0, header.Length).Where(column => table.Columns[column] is NumberColumn)]);
        return new Table(file, layout with { System = CoordinateSystem.Parse(table.CoordinateSystem) });
    }

    /// <param name="file">The file.</param>
    /// <param name="contents">Its grids.</param>
    /// <param name="wanted">Which grid, where there are several.</param>
    public static Grid ToGrid(FileInfo file, GridContents contents, string? wanted)
    {
        FileGrid grid = contents.Grids is [FileGrid only] && (wanted is null || only.Name.Length == 0) ? only
            : contents.Grids.FirstOrDefault(each => each.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw GridFile.Ambiguous(file, contents.Grids.Select(each => each.Name));
        Grid.CountNodes(file, grid.X.Length, grid.Y.Length);
        return new Grid(grid.X, grid.Y, grid.Values)
        {
            Name = grid.Name,
            Unit = grid.Unit,
            Metres = Grid.MetresIn(grid.LengthUnit, file),
            System = CoordinateSystem.Parse(grid.CoordinateSystem),
        };
    }

    public static StoredArray[] ToArrays(FileInfo file, ArrayContents contents) =>
    [
        .. from array in contents.Arrays
           let shape = Array.ConvertAll(array.Shape, length => (long)length)
           select new StoredArray(file, array.Name, shape, () => NpyFile.ToFirstIndexFastest(array.Values, shape)),
    ];

    private static Heading HeadingOf(FileColumn column) => column is NumberColumn { Unit: { Length: > 0 } unit }
        ? Heading.Parse(column.Title) with { Text = $"{column.Title} ({unit})", Unit = Heading.Spelling(unit) }
        : Heading.Parse(column.Title);

    /// <summary>A table holds text. A double's shortest spelling reads back to the same bits, and "NaN" is a missing value.</summary>
    private static Row RowOf(TableContents table, int row)
    {
        string Cell(FileColumn column) => column is NumberColumn numbers
            ? numbers.Values[row].ToString(CultureInfo.InvariantCulture)
            : ((TextColumn)column).Values[row]?.Trim() ?? "";
        return Row.Of(table.Lines?[row] ?? (row + 1), [.. table.Columns.Select(Cell)]);
    }
}
