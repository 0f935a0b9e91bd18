using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>What a file or the user says that coordinates are, as far as that is understood.</summary>
/// <param name="Name">What to call it; empty for a local grid, which has only a unit.</param>
internal sealed record CoordinateSystem(string Name)
{
    private const int LongestName = 100;

    public static CoordinateSystem LongitudeAndLatitude { get; } = new("Longitude and latitude") { Degrees = 1 };

    public string Name { get; init; } = ControlCharacters.Replace(Name[..Math.Min(LongestName, Name.Length)], '?');

    /// <summary>The EPSG code of its horizontal part.</summary>
    public int? Code { get; init; }

    public Datum Datum { get; init; } = Datum.Wgs84;

    /// <summary>The degrees in its unit, if its places are longitudes and latitudes.</summary>
    public double? Degrees { get; init; }

    /// <summary>The metres in its horizontal unit, if that is a known length.</summary>
    public double? Metres { get; init; }

    /// <summary>The metres in its vertical unit, if it has one; negative for depths.</summary>
    public double? MetresUp { get; init; }

    /// <summary>Null unless it is a map of a kind that is computed.</summary>
    public MapProjection? Map { get; init; }

    /// <summary>The well-known text of a map that is not computed, to be passed on.</summary>
    public string? StatedText { get; init; }

    public bool IsUnderstood => Degrees is not null || (Metres is not null && (Map is not null || Name.Length == 0));

    public string Title => Code is null ? Name : $"{Name} (EPSG:{Code})";

    /// <summary>The same map, with its coordinates and heights in metres.</summary>
    public CoordinateSystem InMetres => Metres is null or 1 || Name.Length == 0 ? this with { MetresUp = null }
        : new($"{Title}, converted to metres") { Datum = Datum, Map = Map, Metres = 1 };

    public string? Wkt => Map is null ? StatedText : WktWriter.Write(this, Map);

    /// <summary>From well-known text, an EPSG code or two, or the name that EPSG has for it; null for no text.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        text = text.Trim();
        return text.Length == 0 ? null : WktReader.TryRead(text) ?? OfCodes(text) ?? Epsg.Named(text) ?? new CoordinateSystem(text);
    }

    /// <summary>A zone of the Universal Transverse Mercator projection of WGS 84.</summary>
    public static CoordinateSystem Utm(int zone, bool isSouth) => Epsg.System((isSouth ? 32700 : 32600) + zone);

    /// <summary>"EPSG:2227", "2227", "EPSG:2227+6360" with its heights, or "urn:ogc:def:crs:EPSG::2227".</summary>
    private static CoordinateSystem? OfCodes(string text)
    {
        int?[] codes = [.. text.Split('+').Select(part =>
            (part.Contains("EPSG:", StringComparison.OrdinalIgnoreCase) || !part.Contains(':'))
            && int.TryParse(part.Split(':')[^1], CultureInfo.InvariantCulture, out int code) ? code : (int?)null)];
        return codes switch
        {
            [int only] => Epsg.System(only),
            [int level, int up] when Epsg.MetresUp(up) is double metres => Epsg.System(level) with { MetresUp = metres },
            _ => null,
        };
    }
}
