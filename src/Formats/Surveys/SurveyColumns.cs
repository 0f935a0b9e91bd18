using Chi2Plugins.Numerics;

namespace Chi2Plugins.Formats;

/// <summary>Which column of a survey holds what: as the options say, or else by title, or else by position.</summary>
internal sealed record SurveyColumns(int X, int? Z, int? Value, int? Sigma, int? Y = null)
{
    public static readonly string[] Elevations = ["z", "elevation", "elev", "height", "altitude", "alt", "h", "topography", "topo"];
    public static readonly string[] Labels = ["station", "id", "index", "no", "number", "line"];

    private const string Mend = "Title the columns x, z, gravity and sigma, or set Problem:XColumn, ZColumn, ValueColumn and SigmaColumn.";

    public static readonly string[] Distances = ["distance", "dist", "profile distance", "distance along profile", "chainage", "offset"];
    private static readonly string[] Coordinates =
        ["x", "position", "pos", "location", .. MapColumns.Eastings.Except(["e"]), "northing", "north"];

    /// <summary>Further columns that every row must fill.</summary>
    public int[] Others { get; init; } = [];

    public IEnumerable<int> All => new[] { X, Y, Z, Value, Sigma }.OfType<int>().Concat(Others);

    /// <summary>The columns of a profile. Those of a file that only gives stations have no gravity and no sigma.</summary>
    public static SurveyColumns Find(Table table, FileInfo file, SurveyOptions options)
    {
        bool needsGravity = options.Data is not null;
        int? x = options.XColumn is null ? table.Find([.. Distances, .. Coordinates]) : table.Choose(options.XColumn);
        int? z = options.ZColumn is null ? table.Find(Elevations) : table.Choose(options.ZColumn);
        int? gravity = needsGravity || options.ValueColumn is not null
            ? FindAnomaly(table, file, options, Anomaly.Gravity)
            : table.Find(Anomaly.Gravity.Titles);
        int? sigma = options.FindSigmaColumn(table), label = table.Find(Labels);
        (int East, int North)? map = options.XColumn is null ? FindMapPlaces(table) : null;
        if (map is (_, int north) && (north == z || north == gravity || north == sigma
            || (needsGravity && gravity is null
                && !table.NumericColumns.Except([map.Value.East, north, z ?? -1, sigma ?? -1, label ?? -1]).Any())))
        {
            // The column called y is something else, as in a plain table of x and y.
            map = null;
        }

        x = map?.East ?? x;
        MapColumns.RefuseDegrees(table, file, x);
        int[] rest = [.. table.NumericColumns.Where(column => !new[] { x, map?.North, z, gravity, sigma, label }.Contains(column))];
        InputException Unclear() => new($"{file}: cannot tell distance and gravity from {table}. {Mend}");

        SurveyColumns columns = (x, gravity, rest) switch
        {
            ({ } known, _, _) when gravity is not null || !needsGravity => new(known, z, gravity, sigma),
            ({ } known, null, [int only]) => new(known, z, only, sigma),
            (null, _, [int only]) when gravity is not null || !needsGravity => new(only, z, gravity, sigma),
            (null, null, [int a, int b]) => new(a, z, b, sigma),
            (null, null, [int a, int b, int c]) when sigma is null && LooksLikeErrors(table, b, c) => new(a, z, b, c),
            (null, null, [int a, int b, int c, int d]) when (z ?? sigma) is null && LooksLikeErrors(table, c, d) => new(a, b, c, d),
            _ => throw Unclear(),
        };
        if (x is null && gravity is null && rest.Length > (needsGravity ? 2 : 1))
        {
            string order = rest.Length switch { 2 => "x, gravity", 3 => "x, gravity, sigma", _ => "x, z, gravity, sigma" };
            Finding.Raise("columns-guessed", $"The columns of {file.Name} were taken as {order}. If they are not: {Mend}");
        }

        columns = columns with { Y = map?.North };
        columns.NoteUnusedColumns(table, file);
        return columns.All.Distinct().Count() < columns.All.Count() ? throw Unclear()
            : needsGravity ? columns : columns with { Value = null, Sigma = null };
    }

    /// <summary>
    /// The columns of a profile's topography, which has eastings and northings only if the stations were projected from theirs.
    /// </summary>
    public static SurveyColumns FindForTopography(Table table, FileInfo file, bool isProjected)
    {
        bool hasBoth = table.Find(MapColumns.Eastings) is not null && table.Find(MapColumns.Northings) is not null;
        if (isProjected && table.NumericColumns.Count > 2 && (hasBoth || !table.HasHeader))
        {
            return MapColumns.FindForTopography(table, file);
        }

        if (isProjected ? table.Find(Distances) is null && table.Find("easting", "east", "northing", "north") is not null
            : table.NumericColumns.Count > 2 && FindMapPlaces(table) is not null)
        {
            throw new InputException(
                $"{file} and the survey give their places in different ways. Give both files a column 'distance', "
                + "or both easting and northing.");
        }

        int? distance = table.Find([.. Distances, .. Coordinates]);
        MapColumns.RefuseDegrees(table, file, distance);
        return (distance, table.Find(Elevations), table.NumericColumns) switch
        {
            ({ } x, { } z, _) => new(x, z, null, null),
            (var x, var z, [int a, int b]) => x == b || z == a ? new(b, a, null, null) : new(a, b, null, null),
            _ => throw new InputException($"{file} has {table}. Give two columns, distance and elevation, or title them x and z."),
        };
    }

    public static int? FindAnomaly(Table table, FileInfo file, SurveyOptions options, Anomaly anomaly) =>
        options.ValueColumn is not null ? table.Choose(options.ValueColumn)
        : anomaly.Titles.Select(name => table.Find(name)).OfType<int>().Distinct().Order().ToArray() switch
        {
            [] => table.Find("residual"),
            [int only] => only,
            int[] many => throw new InputException(
                $"{file}: columns {string.Join(" and ", many.Select(column => column + 1))} could each be the anomaly. "
                + "Choose one with Problem:ValueColumn."),
        };

    /// <summary>Elevations under a title that is not known would otherwise turn hills into level ground without a word.</summary>
    public void NoteUnusedColumns(Table table, FileInfo file)
    {
        if (Z is null && Value is not null && table.NumericColumns.Except([.. All, table.Find(Labels) ?? -1]).ToArray() is [_, ..] unused)
        {
            Finding.Raise(
                "no-elevations",
                $"No elevations were found in {file.Name}, and {string.Join(", ", unused.Take(6).Select(table.Describe))} went "
                + "unused. If elevations are there, choose them with Problem:ZColumn.");
        }
    }

    // Errors are positive, small beside the anomaly, and either constant or growing with its size.
    public static bool LooksLikeErrors(Table table, int gravityColumn, int sigmaColumn)
    {
        table = table.WithoutGaps(gravityColumn, sigmaColumn);
        double[] gravity = table.Numbers(gravityColumn), sigma = table.Numbers(sigmaColumn);
        double[] a = Centred([.. gravity.Select(Math.Abs)]), b = Centred(sigma);
        return sigma.Min() > 0 && sigma.Average() < (gravity.Max() - gravity.Min()) / 2
            && (sigma.Min() == sigma.Max() || Vectors.Dot(a, b) > 0.8 * Math.Sqrt(Vectors.Dot(a, a) * Vectors.Dot(b, b)));
    }

    public static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    // Eastings serve as distances where the northing never changes.
    private static (int East, int North)? FindMapPlaces(Table table) =>
        table.Find(Distances) is null && (table.Find(MapColumns.Eastings), table.Find(MapColumns.Northings)) is ({ } east, { } north)
        && table.NumericColumns.Contains(north) && table.WithoutGaps(north).Numbers(north).Distinct().Skip(1).Any() ? (east, north) : null;
}
