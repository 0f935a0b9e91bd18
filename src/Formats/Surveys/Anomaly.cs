namespace Chi2Plugins.Formats;

/// <summary>What a survey measures, with the titles and units that its column may bear.</summary>
public sealed class Anomaly
{
    private readonly (string Name, double Scale, string[] Spellings)[] units;

    /// <summary>The first unit is the one that is used within.</summary>
    private Anomaly(string name, string[] ownTitles, string[] ownWords, params (string, double, string[])[] units) =>
        (Name, OwnTitles, OwnWords, this.units) = (name, ownTitles, ownWords, units);

    /// <summary>Gravity, in mGal.</summary>
    public static Anomaly Gravity { get; } = new(
        "gravity",
        [
            "gravity", "grav", "g", "gz", "dg", "Δg", "gravity anomaly", "bouguer", "bouguer anomaly", "bouguer gravity",
            "cba", "ba", "residual bouguer", "residual gravity", "free air", "free air anomaly", "faa",
        ],
        ["gravity", "grav", "gz", "bouguer", "boug", "cba", "sba", "faa", "freeair", "isostatic"],
        ("mGal", 1, ["mgal", "mgals", "milligal", "milligals"]),
        ("µGal", 1e-3, ["ugal", "microgal", "microgals"]),
        ("gu", 0.1, ["gu", "ums2"]),
        ("m/s²", 1e5, ["ms2"]),
        ("Gal", 1e3, ["gal"]));

    /// <summary>The magnetic field, in nT.</summary>
    public static Anomaly Magnetic { get; } = new(
        "the magnetic field",
        ["tmi", "tma", "tfa", "rmi", "mag", "magnetic", "magnetics", "magnetic anomaly", "total field", "total field anomaly", "dt", "Δt"],
        ["tmi", "tma", "tfa", "rmi", "mag", "magnetic", "magnetics", "magnetometer", "aeromag", "rtp", "rte", "bx", "bz"],
        ("nT", 1, ["nt", "nanotesla", "gamma", "gammas"]),
        ("pT", 1e-3, ["pt"]),
        ("µT", 1e3, ["ut"]));

    /// <summary>A component of the gradient of gravity, in Eötvös.</summary>
    public static Anomaly Gradient { get; } = new(
        "a gravity gradient", [], ["gradient", "grad", "ftg", "agg"], ("Eö", 1, ["eo", "e", "eotvos"]),
            ("mGal/m", 1e4, ["mgalm"]), ("1/s²", 1e9, ["s2", "1s2"]));

    internal static Anomaly[] All => [Gravity, Magnetic, Gradient];

    internal string Name { get; }

    /// <summary>The titles that no other kind of survey uses.</summary>
    internal string[] OwnTitles { get; }

    /// <summary>The words that mark it within a longer title.</summary>
    internal string[] OwnWords { get; }

    internal string UsualUnit => units[0].Name;

    internal string Units => string.Join(", ", units.Select(unit => unit.Name));

    /// <summary>The anomaly that a unit measures; null for any other unit.</summary>
    internal static Anomaly? Of(string? unit) => Array.Find(All, anomaly => anomaly.Find(unit) is not null);

    /// <summary>One of its units, however it is spelled; null for any other.</summary>
    internal (string Name, double Scale)? Find(string? unit) =>
        Array.Find(units, each => each.Spellings.Contains(Heading.Spelling(unit ?? ""))) is (string name, double scale, _)
            ? (name, scale)
            : null;
}
