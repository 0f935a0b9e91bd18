namespace Chi2Plugins.Formats;

/// <summary>Values at the nodes of a grid on a map, in the file's own units.</summary>
/// <param name="X">The eastings of its columns, rising or falling.</param>
/// <param name="Y">The northings of its rows, rising or falling.</param>
/// <param name="Values">Row by row, with NaN where there is none.</param>
internal sealed record Grid(double[] X, double[] Y, double[] Values)
{
    /// <summary>What a node costs once it has become a station.</summary>
    private const int BytesPerNode = 64;

    /// <summary>What the file calls its values, and their unit; empty where it does not say.</summary>
    public string Name { get; init; } = "";

    public string Unit { get; init; } = "";

    /// <summary>How far it is turned about its first node, in degrees anticlockwise.</summary>
    public double Rotation { get; init; }

    /// <summary>The metres in its unit of length, if it states one apart from its system.</summary>
    public double? Metres { get; init; }

    public CoordinateSystem? System { get; init; }

    /// <summary>The elevations at which the values hold, if the file says: one for all nodes, or one for each.</summary>
    public Grid? Heights { get; init; }

    /// <summary>The metres in a unit that a file states for places, with a warning for one that is not known; null for none.</summary>
    public static double? MetresIn(string? unit, FileInfo file)
    {
        double? metres = Heading.MetresIn(Heading.Spelling(unit ?? ""));
        if (metres is null && !string.IsNullOrWhiteSpace(unit))
        {
            Finding.Raise("unknown-unit", $"{file.Name} gives its places in '{Table.Shorten(unit)}', which is not known. They were taken "
                + "in the unit of their coordinate system, or else of --length-unit, which is metres by default.");
        }

        return metres;
    }

    /// <summary>The number of nodes that a header declares, if they fit in memory.</summary>
    public static int CountNodes(FileInfo file, double columns, double rows)
    {
        if (!(double.IsInteger(columns) && double.IsInteger(rows) && columns >= 1 && rows >= 1))
        {
            throw new InputException(FormattableString.Invariant($"{file} declares {columns} columns and {rows} rows. Check its header."));
        }

        long count = (long)Limits.Dimension(file, (long)columns, "columns") * Limits.Dimension(file, (long)rows, "rows");
        Limits.CheckMemory(file, count, BytesPerNode, "nodes");
        return (int)count;
    }

    public static double[] Steps(double first, double step, double count) =>
        [.. Enumerable.Range(0, (int)count).Select(index => first + (index * step))];

    /// <summary>A grid as Geosoft stores it, with its origin in the south-west, whichever way its values run.</summary>
    /// <param name="values">Vector by vector.</param>
    /// <param name="length">The length of a vector.</param>
    /// <param name="sense">
    /// 1 to 4 for a first value in the south-west, north-west, north-east or south-east. If it is positive, the vectors run
    /// anticlockwise from that corner.
    /// </param>
    /// <param name="origin">The south-west node.</param>
    /// <param name="spacing">Of the values in a vector, and of the vectors.</param>
    public static Grid OfVectors(double[] values, int length, int sense, (double X, double Y) origin, (double Along, double Across) spacing)
    {
        bool runsEastWest = sense is 1 or -2 or 3 or -4;
        bool fromEast = Math.Abs(sense) is 3 or 4, fromNorth = Math.Abs(sense) is 2 or 3;
        (int columns, int rows) = runsEastWest ? (length, values.Length / length) : (values.Length / length, length);
        (double dx, double dy) = runsEastWest ? spacing : (spacing.Across, spacing.Along);
        double At(int node)
        {
            (int row, int column) = Math.DivRem(node, columns);
            (column, row) = (fromEast ? columns - 1 - column : column, fromNorth ? rows - 1 - row : row);
            return values[runsEastWest ? column + (length * row) : row + (length * column)];
        }

        return new Grid(Steps(origin.X, dx, columns), Steps(origin.Y, dy, rows), [.. Enumerable.Range(0, values.Length).Select(At)]);
    }

    /// <summary>Blanks the nodes that hold a file's mark for no value. The mark may be written to fewer digits than they are.</summary>
    public Grid Without(double? blank) => blank is null
        ? this
        : this with { Values = Array.ConvertAll(Values, value => (float)value == (float)blank ? double.NaN : value) };

    public Grid Scaled(double factor, double offset) => this with { Values = Array.ConvertAll(Values, value => (value * factor) + offset) };

    /// <summary>Blanks the nodes at which a mask of the same layout is zero.</summary>
    public Grid Masked(double[] mask) => this with { Values = [.. Values.Zip(mask, (value, kept) => kept == 0 ? double.NaN : value)] };

    /// <summary>The nodes that hold a value, from the south-west with eastings fastest, so that every format gives the same list.</summary>
    public int[] Filled()
    {
        int[] columns = [.. Enumerable.Range(0, X.Length).OrderBy(column => X[column])];
        return [.. Enumerable.Range(0, Y.Length).OrderBy(row => Y[row])
            .SelectMany(_ => columns, (row, column) => column + (X.Length * row))
            .Where(node => Math.Abs(Values[node]) < Number.SmallestDummy && double.IsFinite(HeightAt(node) ?? 0))];
    }

    public double? HeightAt(int node) => Heights?.Values[node % Heights.Values.Length];

    /// <summary>The places and the values of some nodes, by default the <see cref="Filled"/> ones.</summary>
    public (double[] X, double[] Y, double[] Values) Nodes(int[]? nodes = null)
    {
        nodes ??= Filled();
        (double sin, double cos) = double.SinCosPi(Rotation / 180);
        double[] x = Array.ConvertAll(nodes, node => X[node % X.Length]), y = Array.ConvertAll(nodes, node => Y[node / X.Length]);
        for (int i = 0; Rotation != 0 && i < nodes.Length; i++)
        {
            (double east, double north) = (x[i] - X[0], y[i] - Y[0]);
            (x[i], y[i]) = (X[0] + (cos * east) - (sin * north), Y[0] + (sin * east) + (cos * north));
        }

        return (x, y, Array.ConvertAll(nodes, node => Values[node]));
    }
}
