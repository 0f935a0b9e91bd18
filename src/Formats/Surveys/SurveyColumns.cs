using Chi2Plugins.Numerics;

namespace Chi2Plugins.Formats;

/// <summary>Which column of a survey holds what: as the options say, or else by title, or else by position.</summary>
internal sealed record SurveyColumns(int X, int? Z, int? Value, int? Sigma, int? Y = null)
{
    public static readonly string[] Labels = ["station", "id", "index", "no", "number", "line"];

    private const string Mend = "Title the columns x, z, value and sigma, or set Problem:XColumn, ZColumn, ValueColumn and SigmaColumn.";

    public static readonly string[] Distances = ["distance", "dist", "profile distance", "distance along profile", "chainage", "offset"];
    private static readonly string[] Coordinates =
        ["x", "position", "pos", "location", .. PlaceColumns.Eastings.Except(["e"]), "northing", "north"];

    /// <summary>Further columns that every row must fill.</summary>
    public int[] Others { get; init; } = [];

    /// <summary>The stations' heights above the ground.</summary>
    public int? Clearance { get; init; }

    /// <summary>The elevations of the ground under them.</summary>
    public int? Ground { get; init; }

    /// <summary>Latitudes beside places in metres, where a reduction needs them.</summary>
    public int? Latitude { get; init; }

    public IEnumerable<int> All => new[] { X, Y, Z, Value, Sigma, Clearance, Ground, Latitude }.OfType<int>().Concat(Others);

    /// <summary>The columns that are known by their titles alone, and so are never taken for the data.</summary>
    public static int?[] Incidental(Table table) =>
        [table.Find(Labels), HeightTitles.FindClearance(table), HeightTitles.FindGround(table)];

    /// <summary>With the columns that place the ground, unless the user has, and any latitudes that a reduction needs.</summary>
    public SurveyColumns WithFurther(Table table, SurveyOptions options)
    {
        int? Spare(int? column) => column is int spare && !All.Contains(spare) ? spare : null;
        int? clearance = options.GivenHeight is null ? Spare(HeightTitles.FindClearance(table)) : null;
        bool needsGround = options.GivenHeight is null && clearance is null != Z is null;
        return this with
        {
            Clearance = Z is null || options.Topography is null ? clearance : null,
            Ground = needsGround && options.Topography is null ? Spare(HeightTitles.FindGround(table)) : null,
            Latitude = options is IGravityOptions { Bouguer: not null } ? Spare(PlaceColumns.Latitude(table)) : null,
        };
    }

    /// <summary>The columns of a profile. Those of a file that only gives stations have no values and no sigma.</summary>
    public static SurveyColumns Find(Table table, FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
        bool needsValues = options.Data is not null;
        int? x = options.XColumn is null ? table.FindPlace([.. Distances, .. Coordinates]) : table.Choose(options.XColumn);
        int? z = options.ZColumn is null ? HeightTitles.FindElevation(table) : table.Choose(options.ZColumn);
        int? value = needsValues || options.ValueColumn is not null
            ? DataTitles.FindValues(table, file, options, anomaly)
            : table.Find([.. anomaly.OwnTitles, .. DataTitles.Neutral]);
        int? sigma = DataTitles.FindErrors(table, options, anomaly), label = table.Find(Labels);
        (int East, int North)? map = options.XColumn is null || options.NorthingColumn is not null ? FindMapPlaces(table, options) : null;
        if (map is (_, int north) && (north == z || north == value || north == sigma
            || (needsValues && value is null
                && !table.NumericColumns.Except([map.Value.East, north, z ?? -1, sigma ?? -1, label ?? -1]).Any())))
        {
            // The column called y is something else, as in a plain table of x and y.
            map = null;
        }

        x = map?.East ?? x;
        int?[] spoken = [x, map?.North, z, value, sigma, .. Incidental(table)];
        int[] rest = [.. table.NumericColumns.Where(column => !spoken.Contains(column))];
        InputException Unclear() => new($"{file}: cannot tell distance and {anomaly.Name} from {table}. {Mend}");

        SurveyColumns columns = (x, value, rest) switch
        {
            ({ } known, _, _) when value is not null || !needsValues => new(known, z, value, sigma),
            ({ } known, null, [int only]) => new(known, z, only, sigma),
            (null, _, [int only]) when value is not null || !needsValues => new(only, z, value, sigma),
            (null, not null, []) when label is int stations && table.Title(stations).Name == "station" => new(stations, z, value, sigma),
            (null, null, [int a, int b]) => new(a, z, b, sigma),
            (null, null, [int a, int b, int c]) when sigma is null && LooksLikeErrors(table, b, c) => new(a, z, b, c),
            (null, null, [int a, int b, int c, int d]) when (z ?? sigma) is null && LooksLikeErrors(table, c, d) => new(a, b, c, d),
            _ => throw Unclear(),
        };
        if (x is null && value is null && rest.Length > (needsValues ? 2 : 1))
        {
            string order = rest.Length switch { 2 => "x, value", 3 => "x, value, sigma", _ => "x, z, value, sigma" };
            Finding.Raise("columns-guessed", $"The columns of {file.Name} were taken as {order}. If they are not: {Mend}");
        }
        else if (x is null && table.HasHeader)
        {
            Finding.Raise("columns-guessed",
                $"No title in {file.Name} says distance, so {table.Describe(columns.X)} was taken for it. If it is not: {Mend}");
        }

        columns = (columns with { Y = map?.North }).WithFurther(table, options);
        columns.NoteUnusedColumns(table, file);
        return columns.All.Distinct().Count() < columns.All.Count() ? throw Unclear()
            : needsValues ? columns : columns with { Value = null, Sigma = null };
    }

    /// <summary>
    /// The columns of a profile's topography, which has eastings and northings only if the stations were projected from theirs.
    /// </summary>
    public static SurveyColumns FindForTopography(Table table, FileInfo file, bool isProjected)
    {
        bool hasBoth = PlaceColumns.OnMap(table) is (not null, not null);
        if (isProjected && table.NumericColumns.Count > 2 && (hasBoth || !table.HasHeader))
        {
            return MapColumns.FindForTopography(table, file);
        }

        if (isProjected ? table.Find(Distances) is null && table.Find("easting", "east", "northing", "north") is not null
            : table.NumericColumns.Count > 2 && FindMapPlaces(table, null) is not null)
        {
            throw new InputException(
                $"{file} and the survey give their places in different ways. Give both files a column 'distance', "
                + "or both easting and northing.");
        }

        int? distance = table.Find([.. Distances, .. Coordinates]);
        return (distance, HeightTitles.FindElevation(table), table.NumericColumns) switch
        {
            ({ } x, { } z, _) => new(x, z, null, null),
            (var x, var z, [int a, int b]) => x == b || z == a ? new(b, a, null, null) : new(a, b, null, null),
            _ => throw new InputException($"{file} has {table}. Give two columns, distance and elevation, or title them x and z."),
        };
    }

    /// <summary>Elevations under a title that is not known would otherwise turn hills into level ground without a word.</summary>
    public void NoteUnusedColumns(Table table, FileInfo file)
    {
        if ((Z ?? Ground) is null && Value is not null
            && table.NumericColumns.Except([.. All, table.Find(Labels) ?? -1]).ToArray() is [_, ..] unused)
        {
            Finding.Raise(
                "no-elevations",
                $"No elevations were found in {file.Name}, and {string.Join(", ", unused.Take(6).Select(table.Describe))} went "
                + "unused. If elevations are there, choose them with --set Problem:ZColumn=TITLE.");
        }
    }

    // Errors are positive, small beside the anomaly, and either constant or growing with its size.
    public static bool LooksLikeErrors(Table table, int gravityColumn, int sigmaColumn)
    {
        table = table.WithoutGaps(gravityColumn, sigmaColumn);
        double[] gravity = table.NumbersAsShown(gravityColumn), sigma = table.NumbersAsShown(sigmaColumn);
        double[] a = Centred([.. gravity.Select(Math.Abs)]), b = Centred(sigma);
        return sigma.Min() > 0 && sigma.Average() < (gravity.Max() - gravity.Min()) / 2
            && (sigma.Min() == sigma.Max() || Vectors.Dot(a, b) > 0.8 * Math.Sqrt(Vectors.Dot(a, a) * Vectors.Dot(b, b)));
    }

    public static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    /// <summary>
    /// Whether the distances are eastings on a map, along one northing. A y that is constant on a local grid says nothing.
    /// </summary>
    public bool RunsDueEast(Table table)
    {
        const double LeastOnMap = 1e5;
        return Y is null && PlaceColumns.OnMap(table) is (int east, int north) && east == X && !All.Contains(north)
            && table.NumericColumns.Contains(north) && table.WithoutGaps(north).Numbers(north).Distinct().ToArray() is [double only]
            && (table.Title(north).Name.Contains("north", StringComparison.Ordinal) || Math.Abs(only) >= LeastOnMap);
    }

    // Eastings serve as distances where the northing never changes.
    private static (int East, int North)? FindMapPlaces(Table table, SurveyOptions? options) =>
        (options?.NorthingColumn is not null || table.Find(Distances) is null)
        && PlaceColumns.OnMap(table, options?.XColumn, options?.NorthingColumn) is ({ } east, { } north)
        && (PlaceColumns.IsLongitude(table.Title(east).Text) || (table.NumericColumns.Contains(north)
            && (options is { LengthUnit: LengthUnit.Deg } or { Crs: not null }
                || table.WithoutGaps(north).Numbers(north).Distinct().Skip(1).Any()))) ? (east, north) : null;
}
