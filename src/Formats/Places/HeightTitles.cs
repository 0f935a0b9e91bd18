namespace Chi2Plugins.Formats;

/// <summary>The titles under which surveyors and contractors give the heights of a sensor and of the ground.</summary>
internal static class HeightTitles
{
    public static readonly string[] Elevations = ["z", "elevation", "elev", "height", "altitude", "alt", "h", "topography", "topo"];

    private static readonly string[] Heights = ["z", "elevation", "elev", "height", "hgt", "ht", "altitude", "alt", "h", "upward", "rl"];

    /// <summary>Words that say whose height it is, how it was measured or from which datum.</summary>
    private static readonly string[] Sensors = ["gps", "dgps", "gnss", "sensor", "flight", "aircraft", "bird", "baro", "barometric"];
    private static readonly string[] Datums =
    [
        "orthometric", "ortho", "ellipsoidal", "ellipsoid", "geometric", "geoid", "msl", "asl", "amsl", "ahd", "navd", "egm", "wgs",
        "above", "mean", "sea", "level", "reference", "station", "final", "m", "ft",
    ];

    private static readonly string[] Clearances = ["clearance", "clear", "agl", "radalt", "ralt", "radaralt", "radar", "laseralt", "lalt"];
    private static readonly string[] Grounds = ["dem", "dtm", "ground", "terrain", "surface", "topography", "topo"];

    public static bool IsElevation(Heading title) => WordsOf(title) is var words && words.Intersect(Heights).Any()
        && !words.Except([.. Heights, .. Sensors, .. Datums]).Any();

    /// <summary>The column of the stations' elevations; null if no title, or more than one, fits.</summary>
    public static int? FindElevation(Table table)
    {
        // Beside a clearance or the ground, a bare "elevation" is as often the ground's.
        int? flown = Only(table, title => IsElevation(title) && WordsOf(title).Intersect([.. Sensors, "altitude", "alt"]).Any());
        bool isAirborne = (FindClearance(table) ?? FindGround(table)) is not null;
        return (isAirborne ? flown : null) ?? table.FindPlace(Elevations) ?? Only(table, IsElevation) ?? flown;
    }

    /// <summary>That of their heights above the ground.</summary>
    public static int? FindClearance(Table table) => First(table, title => WordsOf(title) is var words
        && (words.Intersect(Clearances).Any() || (words.Intersect(Heights).Any() && words.Intersect(["laser", "radio", "rad"]).Any())
            || title.Name.EndsWith("aboveground", StringComparison.Ordinal)));

    /// <summary>That of the ground's elevations under them.</summary>
    public static int? FindGround(Table table) => First(table, title => WordsOf(title) is var words && words.Intersect(Grounds).Any()
        && !words.Except([.. Grounds, .. Heights, .. Datums.Except(["above"]), "srtm"]).Any() && title.Name != "terrain");

    /// <summary>Capitals hide where words part, as in GPSALT.</summary>
    private static string[] WordsOf(Heading title) => [.. title.Words.Where(word => word != title.Unit).SelectMany(word =>
        Array.Find(Sensors, sensor => word.StartsWith(sensor, StringComparison.Ordinal) && Heights.Contains(word[sensor.Length..]))
            is { } first
            ? [first, word[first.Length..]]
            : new[] { word })];

    private static int? First(Table table, Func<Heading, bool> fits) => All(table, fits) is [int first, ..] ? first : null;

    private static int? Only(Table table, Func<Heading, bool> fits) => All(table, fits) is [int only] ? only : null;

    private static int[] All(Table table, Func<Heading, bool> fits) => [.. table.NumericColumns.Where(column => fits(table.Title(column)))];
}
