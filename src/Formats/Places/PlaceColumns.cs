namespace Chi2Plugins.Formats;

/// <summary>The titles of coordinates, and the places that they give.</summary>
internal static class PlaceColumns
{
    public static readonly string[] Eastings = ["easting", "east", "x", "e", "utm e", "utm x", "x utm", "utm easting", "eastings"];
    public static readonly string[] Northings = ["northing", "north", "y", "n", "utm n", "utm y", "y utm", "utm northing", "northings"];
    public static readonly string[] Elevations = ["z", "elevation", "elev", "height", "altitude", "alt", "h", "topography", "topo"];

    private static readonly string[] Longitudes = ["longitude", "lon", "long", "lng"], Latitudes = ["latitude", "lat"];

    public static int? Elevation(Table table) => table.FindPlace(Elevations);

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

    public static bool RunsEast(string title) => Is(Heading.Parse(title), [.. Eastings, .. Longitudes]);

    public static bool NamesAPlace(string title) => Is(Heading.Parse(title), [.. Eastings, .. Northings, .. Longitudes, .. Latitudes]);

    /// <summary>The places in one or two columns, in metres. Degrees are projected, in the zone if one is given.</summary>
    public static Places Read(Table table, int x, int? y, FileInfo file, SurveyOptions options, UtmZone? zone)
    {
        bool IsAngle(int column, string[] titles) =>
            Is(table.Title(column), titles) || table.Unit(column).StartsWith("deg", StringComparison.Ordinal)
            || (options.LengthUnit == LengthUnit.Deg && table.Unit(column) == "");
        if (y is int latitudes && IsAngle(x, Longitudes) && IsAngle(latitudes, Latitudes) && !Is(table.Title(x), Latitudes))
        {
            return Places.FromDegrees(table.Numbers(x), table.Numbers(latitudes), file, zone);
        }

        return new[] { x, y }.OfType<int>().Any(column => IsAngle(column, [.. Longitudes, .. Latitudes]))
            ? throw new InputException(
                $"{file}: degrees need a longitude and a latitude, in that order, among {table}. "
                    + "Choose them with Problem:XColumn and YColumn.")
            : new Places(table.Lengths(x, options.InMetres(1)), y is int north ? table.Lengths(north, options.InMetres(1)) : null);
    }

    private static bool Is(Heading title, string[] names) => names.Contains(title.Place);
}
