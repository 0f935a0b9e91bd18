namespace Chi2Plugins.Formats;

/// <summary>The titles of coordinates, and the places that they give.</summary>
internal static class PlaceColumns
{
    public static readonly string[] Eastings = ["easting", "east", "x", "e", "utm e", "utm x", "x utm", "utm easting", "eastings"];
    public static readonly string[] Northings = ["northing", "north", "y", "n", "utm n", "utm y", "y utm", "utm northing", "northings"];

    private static readonly string[] Longitudes = ["longitude", "lon", "long", "lng"], Latitudes = ["latitude", "lat"];

    public static int? Latitude(Table table) => table.FindPlace(Latitudes);

    /// <summary>The columns that the user chose; or else those of easting and northing, or of longitude and latitude.</summary>
    public static (int? X, int? Y) OnMap(Table table, string? xColumn = null, string? yColumn = null)
    {
        int? x = xColumn is null ? null : table.Choose(xColumn), y = yColumn is null ? null : table.Choose(yColumn);
        bool isInDegrees = (x is int east && Is(table.Title(east), Longitudes)) || (y is int north && Is(table.Title(north), Latitudes));
        (int? X, int? Y) metres = (x ?? table.FindPlace(Eastings), y ?? table.FindPlace(Northings));
        return metres is (not null, not null) && !isInDegrees ? metres
            : (x ?? table.FindPlace(Longitudes), y ?? table.FindPlace(Latitudes)) is (not null, not null) degrees ? degrees
            : metres;
    }

    public static bool IsLongitude(string title) => Is(Heading.Parse(title), Longitudes);

    public static bool IsAngle(string title) => Is(Heading.Parse(title), [.. Longitudes, .. Latitudes]);

    public static bool RunsEast(string title) => Is(Heading.Parse(title), [.. Eastings, .. Longitudes]);

    public static bool NamesAPlace(string title) => Is(Heading.Parse(title), [.. Eastings, .. Northings, .. Longitudes, .. Latitudes]);

    /// <summary>The places in one or two columns, in metres or in degrees.</summary>
    public static Places Read(Table table, int x, int? y, FileInfo file, SurveyOptions options)
    {
        CoordinateSystem? given = y is null ? null : StatedSystem.Given(options);
        bool IsAngle(int column, string[] titles) =>
            Is(table.Title(column), titles) || table.Unit(column).StartsWith("deg", StringComparison.Ordinal)
            || ((options.LengthUnit == LengthUnit.Deg || given?.Degrees is not null) && table.Unit(column) == "");
        if (y is int latitudes && IsAngle(x, Longitudes) && IsAngle(latitudes, Latitudes) && !Is(table.Title(x), Latitudes))
        {
            CoordinateSystem system = table.System?.Degrees is not null ? table.System
                : given?.Degrees is not null ? given
                : CoordinateSystem.LongitudeAndLatitude;
            return Places.OfAngles(table.Numbers(x), table.Numbers(latitudes), system, file);
        }

        if (new[] { x, y }.OfType<int>().Any(column => IsAngle(column, [.. Longitudes, .. Latitudes])))
        {
            throw new InputException($"{file}: degrees need a longitude and a latitude, in that order, among {table}. "
                + "Choose them with Problem:XColumn and YColumn.");
        }

        CoordinateSystem? own = y is not null && table.System is { Degrees: null } ? table.System : null;
        CoordinateSystem? map = own is null && given?.Metres is null ? null : StatedSystem.Of(own, statesUnit: true, file, options);
        double metres = UnstatedMetres(map, options);
        return new Places(table.Lengths(x, metres), y is int north ? table.Lengths(north, metres) : null, map);
    }

    /// <summary>The metres in the unit of places that state none.</summary>
    public static double UnstatedMetres(CoordinateSystem? system, SurveyOptions options) =>
        options.InMetres(1) is not 1 and double given ? given : system?.Metres ?? 1;

    /// <summary>Says which columns gave some places.</summary>
    public static IEnumerable<string> Describe(Table table, int x, int? y, Places stated, SurveyOptions options)
    {
        string UnitOf(int column) =>
            stated.AreDegrees ? "degrees" : Places.UnitName(table.Metres(column) ?? UnstatedMetres(stated.System, options));
        yield return table.Took(x, y is null ? "distance" : stated.AreDegrees ? "longitude" : "easting", UnitOf(x));
        if (y is int north)
        {
            yield return table.Took(north, stated.AreDegrees ? "latitude" : "northing", UnitOf(north));
        }
    }

    private static bool Is(Heading title, string[] names) => names.Contains(title.Place);
}
