using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>What a file says its coordinates are. It is carried into the results, and not interpreted unless it is a UTM zone.</summary>
/// <param name="Name">Such as "EPSG:7854".</param>
/// <param name="Wkt">Its definition in well-known text, where that is known.</param>
internal sealed record Projection(string Name, string? Wkt = null)
{
    private const int LongestName = 100;

    /// <summary>Longitude and latitude, on any datum.</summary>
    public static Projection Degrees { get; } = new("Longitude and latitude");

    public UtmZone? Zone { get; private init; }

    /// <summary>The metres in the unit of length that its definition states, if it does.</summary>
    public double? Metres =>
        Wkt?.Split("UNIT[\"") is [_, .., string last] && last.Split(',', ']') is [_, string size, ..] ? Number.Parse(size) : null;

    public static Projection Of(UtmZone zone) => new($"{zone.Name} (EPSG:{zone.Code})", zone.Wkt) { Zone = zone };

    /// <summary>From an EPSG code, well-known text or a name; null for none.</summary>
    public static Projection? OfText(string text)
    {
        text = text.Trim();
        bool Starts(string start) => text.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        string? wkt = text.Contains("[\"", StringComparison.Ordinal) ? text : null;
        string name = wkt is null ? text : text.Split('"')[1];
        string last = text.TrimEnd('"', ']').Split(':', '"', ',')[^1];
        return text.Length == 0 || Starts("LOCAL_CS") ? null
            : Starts("GEOGCS") || Starts("GEOGCRS") || text is "EPSG:4326" ? Degrees
            : int.TryParse(last, CultureInfo.InvariantCulture, out int code) && UtmZone.OfCode(code) is { } zone ? Of(zone)
            : new Projection(ControlCharacters.Replace(name[..Math.Min(LongestName, name.Length)], '?'), wkt);
    }
}
