namespace Chi2Plugins;

/// <summary>What a reader finds: <see cref="TableContents"/>, <see cref="GridContents"/> or <see cref="ArrayContents"/>.</summary>
public abstract record FileContents;

/// <summary>A table, such as stations, points of the ground or a model.</summary>
/// <param name="Columns">From left to right, all of one length.</param>
public sealed record TableContents(params IReadOnlyList<FileColumn> Columns) : FileContents
{
    /// <summary>The line of the file that holds each row, rising from 1, for messages. Without them, rows are counted.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>That of the places, as "EPSG:28354" or as well-known text; empty if the file does not say.</summary>
    public string CoordinateSystem { get; init; } = "";
}

/// <summary>A column of a table: a <see cref="NumberColumn"/> or a <see cref="TextColumn"/>.</summary>
/// <param name="Title">As the file has it; empty for none.</param>
public abstract record FileColumn(string Title);

/// <summary>A column of numbers.</summary>
/// <param name="Title">As the file has it; empty for none.</param>
/// <param name="Values">In the file's own unit, with NaN for a blank.</param>
/// <param name="Unit">As the file spells it, such as "µGal" or "ft". If it is empty, the title may state one.</param>
public sealed record NumberColumn(string Title, double[] Values, string Unit = "") : FileColumn(Title);

/// <summary>A column of labels, such as the names of stations or of flight lines.</summary>
/// <param name="Title">As the file has it; empty for none.</param>
/// <param name="Values">Empty for a blank.</param>
public sealed record TextColumn(string Title, string[] Values) : FileColumn(Title);

/// <summary>Grids on a map. Where there are several, the user chooses one by its name.</summary>
/// <param name="Grids">At least one.</param>
public sealed record GridContents(params IReadOnlyList<FileGrid> Grids) : FileContents;

/// <summary>Values at the nodes of a grid, in the file's own units.</summary>
/// <param name="X">The eastings or longitudes of its columns, rising or falling.</param>
/// <param name="Y">The northings or latitudes of its rows, rising or falling.</param>
/// <param name="Values">Row by row, with NaN for a blank.</param>
public sealed record FileGrid(double[] X, double[] Y, double[] Values)
{
    /// <summary>What the file calls the values, such as "Bouguer"; empty if it does not say.</summary>
    public string Name { get; init; } = "";

    /// <summary>That of the values, as the file spells it; empty if it does not say.</summary>
    public string Unit { get; init; } = "";

    /// <summary>That of the places, such as "km", if the file states it apart from their system.</summary>
    public string LengthUnit { get; init; } = "";

    /// <summary>That of the places, as "EPSG:28354" or as well-known text; empty if the file does not say.</summary>
    public string CoordinateSystem { get; init; } = "";
}

/// <summary>Arrays, such as a matrix and its data, or a picture.</summary>
/// <param name="Arrays">At least one.</param>
public sealed record ArrayContents(params IReadOnlyList<FileArray> Arrays) : FileContents;

/// <summary>A full array of numbers.</summary>
/// <param name="Shape">The length of each dimension, rows first.</param>
/// <param name="Values">With the last index fastest: a matrix or a picture goes row by row, from the top.</param>
/// <param name="Name">The name of the variable; empty in a format that has no names.</param>
public sealed record FileArray(int[] Shape, double[] Values, string Name = "");
