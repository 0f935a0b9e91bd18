namespace Chi2Plugins.Formats;

/// <summary>What a survey measures, with the titles and units that its column may bear.</summary>
public sealed class Anomaly
{
    private static readonly string[] AnyTitles = ["anomaly", "residual anomaly", "observed", "obs", "value", "data"];
    private readonly string usualUnits;
    private readonly Func<string, double?> scaleOf;

    private Anomaly(string[] ownTitles, string usualUnits, Func<string, double?> scaleOf) =>
        (OwnTitles, this.usualUnits, this.scaleOf) = (ownTitles, usualUnits, scaleOf);

    /// <summary>Gravity, in mGal.</summary>
    public static Anomaly Gravity { get; } = new(
        [
            "gravity", "grav", "g", "gz", "dg", "Δg", "gravity anomaly", "bouguer", "bouguer anomaly", "bouguer gravity",
            "cba", "ba", "residual bouguer", "residual gravity", "free air", "free air anomaly", "faa",
        ],
        "mGal, µGal, gu or m/s²",
        unit => unit switch
        {
            "mgal" or "mgals" or "milligal" or "milligals" => 1,
            "ugal" or "microgal" or "microgals" => 1e-3,
            "gu" or "ums2" => 0.1,
            "ms2" => 1e5,
            _ => null,
        });

    /// <summary>The magnetic field, in nT.</summary>
    public static Anomaly Magnetic { get; } = new(
        ["tmi", "tma", "tfa", "rmi", "mag", "magnetic", "magnetics", "magnetic anomaly", "total field", "total field anomaly", "dt", "Δt"],
        "nT, pT or µT",
        unit => unit switch { "nt" or "nanotesla" or "gamma" or "gammas" => 1, "pt" => 1e-3, "ut" => 1e3, _ => null });

    /// <summary>The titles that no other kind of survey uses.</summary>
    internal string[] OwnTitles { get; }

    internal string[] Titles => [.. OwnTitles, .. AnyTitles];

    /// <summary>Whether a title or a unit shows that the table holds this anomaly.</summary>
    internal bool Marks(Table table) =>
        table.Find(OwnTitles) is not null || table.NumericColumns.Any(column => scaleOf(table.Unit(column)) is not null);

    /// <summary>The factor from the unit that a column's title states; null if it states none.</summary>
    internal double? Scale(Table table, int column, FileInfo file) => table.Unit(column) is { Length: > 0 } unit
        ? scaleOf(unit)
            ?? throw new InputException($"{file}: the unit '{unit}' in the title of column {column + 1} is unknown. Use {usualUnits}.")
        : null;
}
