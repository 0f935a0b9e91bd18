namespace Chi2Plugins.Formats;

/// <summary>The keys in which a GeoTIFF states its coordinate system.</summary>
/// <param name="directory">Four numbers for each key: its own, where its value is, how long that is, and the value or its offset.</param>
/// <param name="reals">The values that are not whole numbers.</param>
/// <param name="texts">Those that are text.</param>
internal sealed class GeoKeys(ushort[] directory, double[] reals, string texts)
{
    public const int DirectoryTag = 34735, RealsTag = 34736, TextsTag = 34737;
    public const int Model = 1024, Raster = 1025, Citation = 1026, Projected = 3072, ProjectedCitation = 3073;
    public const int UserDefined = 32767;
    public const string TextMark = "ESRI PE String = ";

    private const int Geographic = 2048, Meridian = 2061, AngleUnit = 2054, Radius = 2057, PolarRadius = 2058, InverseFlattening = 2059;
    private const int Conversion = 3074, Method = 3075, LengthUnit = 3076, LengthUnitSize = 3077, Vertical = 4096, VerticalUnit = 4099;
    private const int FirstParameter = 3078, GeographicModel = 2, PixelIsPoint = 2, Grad = 9105;

    /// <summary>The keys from <see cref="FirstParameter"/> on.</summary>
    private static readonly string[] Parameters =
    [
        "parallel 1", "parallel 2", "longitude", "latitude", "easting", "northing", "longitude", "latitude", "easting", "northing",
        "longitude", "latitude", "easting", "northing", "scale", "scale", "azimuth", "longitude", "rectified",
    ];

    /// <summary>Whether the tie point is a node, and not the corner of a cell.</summary>
    public bool TiesNode => Code(Raster) == PixelIsPoint;

    /// <summary>The metres in the unit of the places, where that is stated apart from a code.</summary>
    private double? Metres => Code(LengthUnit) is int unit ? Epsg.MetresIn(unit) : Real(LengthUnitSize);

    /// <summary>Null if the keys state none.</summary>
    public CoordinateSystem? System()
    {
        double? up =
            (Code(VerticalUnit) is int unit ? Epsg.MetresIn(unit) : null) ?? (Code(Vertical) is int code ? Epsg.MetresUp(code) : null);
        CoordinateSystem? level = Code(Model) == GeographicModel ? Angular() : Flat();
        return up is null ? level : (level ?? new CoordinateSystem("") { Metres = 1 }) with { MetresUp = up };
    }

    private CoordinateSystem Angular()
    {
        if (Code(Geographic) is int code && Epsg.System(code) is { Degrees: not null } listed)
        {
            return listed;
        }

        double radius = Real(Radius) ?? Datum.Wgs84.Radius;
        double inverse = Real(InverseFlattening)
            ?? (Real(PolarRadius) is double polar ? Datum.InverseFlatteningOf(radius, polar) : Datum.Wgs84.InverseFlattening);
        return CoordinateSystem.LongitudeAndLatitude with
        {
            Datum = new(radius, inverse) { Meridian = Real(Meridian) ?? 0 },
            Degrees = Code(AngleUnit) == Grad ? 0.9 : 1,
        };
    }

    private CoordinateSystem? Flat()
    {
        string citation = Text(ProjectedCitation) ?? Text(Citation) ?? "";
        if (Code(Projected) is int code)
        {
            CoordinateSystem listed = Epsg.System(code);
            return Metres is not double metres || metres == listed.Metres ? listed : listed with { Metres = metres, Code = null };
        }

        if (citation.StartsWith(TextMark, StringComparison.Ordinal))
        {
            return CoordinateSystem.Parse(citation[TextMark.Length..]);
        }

        if (Entry(Method) is null && Entry(Conversion) is null && Entry(Geographic) is null)
        {
            return Entry(LengthUnit) is null ? null
                : new CoordinateSystem(Metres is null ? "a unit that is not known" : "") { Metres = Metres };
        }

        Datum datum = Angular().Datum;
        MapProjection? map = Code(Conversion) is int conversion ? Epsg.Conversion(conversion, datum) : OwnMap(datum);
        return new(Text(Citation) ?? "unnamed") { Datum = datum, Metres = Metres, Map = map };
    }

    private MapProjection? OwnMap(Datum datum) => MapProjection.Named(
        Code(Method) switch
        {
            1 => "Transverse Mercator",
            3 => "Hotine Oblique Mercator",
            7 => "Mercator",
            8 or 9 => "Lambert Conformal Conic",
            10 => "Lambert Azimuthal Equal Area",
            11 => "Albers",
            14 => "Stereographic",
            15 => "Polar Stereographic",
            16 => "Oblique Stereographic",
            17 => "Equirectangular",
            18 => "Cassini",
            24 => "Sinusoidal",
            27 => "Transverse Mercator South Orientated",
            9815 => "Oblique Mercator",
            _ => "",
        },
        datum,
        from parameter in Parameters.Index()
        let value = Real(FirstParameter + parameter.Index)
        where value is not null
        select (parameter.Item, value.Value * (MapProjection.IsLength(parameter.Item) ? Metres ?? 1 : 1)));

    private ushort[]? Entry(int key) => directory.Chunk(4).Skip(1).FirstOrDefault(entry => entry.Length == 4 && entry[0] == key);

    private int? Code(int key) => Entry(key) is [_, 0, _, > 0 and < UserDefined and ushort code] ? code : null;

    private double? Real(int key) => Entry(key) is [_, RealsTag, _, ushort at] && double.IsFinite(reals[at]) ? reals[at] : null;

    private string? Text(int key) => Entry(key) is [_, TextsTag, ushort length, ushort at] && at < texts.Length
        ? texts.Substring(at, Math.Min(length, texts.Length - at)).TrimEnd('|')
        : null;
}
