using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Problems;

/// <summary>The options that profiles and maps share: the field, and the directions of the measurement and the magnetization.</summary>
internal interface IFieldOptions
{
    const string InclinationHelp = "The inclination of the inducing field in degrees, positive down. By default that in a UBC-GIF file.";
    const string DeclinationHelp =
        "The declination of the inducing field in degrees east of grid north. By default that in a UBC-GIF file.";
    const string FieldHelp = "The strength of the inducing field in nT. By default that in a UBC-GIF file.";
    const string MeasuredInclinationHelp =
        "The inclination of the measured component: 90 for the vertical one. By default the total field, or as in a UBC-GIF file.";
    const string MeasuredDeclinationHelp = "The declination of the measured component, with MeasuredInclination.";
    const string MagnetizationInclinationHelp =
        "The inclination of the bodies' magnetization, where remanence turns it. By default that of the field.";
    const string MagnetizationDeclinationHelp = "The declination of the magnetization, with MagnetizationInclination.";
    const string MagnetizationHelp = "induced: bodies are magnetized along the field. free: each body's direction is found with the model. "
        + "auto: free where induced bodies cannot explain the data.";
    const string MagnetizationFlagHelp = "Whether to find each body's direction of magnetization. [default: auto]";

    private const double WeakestField = 15_000, StrongestField = 80_000;

    double? Inclination { get; }

    double? Declination { get; }

    double? Field { get; }

    double? MeasuredInclination { get; }

    double? MeasuredDeclination { get; }

    double? MagnetizationInclination { get; }

    double? MagnetizationDeclination { get; }

    MagnetizationRule Magnetization { get; }

    bool IsGiven => (Inclination ?? Declination ?? Field) is not null;

    /// <summary>The options, laid over what a UBC-GIF file states.</summary>
    MagneticHeader Resolve(MagneticHeader? file)
    {
        static InputException Missing(string key) => new(
            $"The inducing field lacks its {key.ToLowerInvariant()}. Give --field NT INCLINATION DECLINATION "
            + "(Problem:Field, Problem:Inclination and Problem:Declination), or a UBC-GIF magnetic file.");
        var inducing = new Direction(
            Inclination ?? file?.Inducing.Inclination ?? throw Missing(nameof(Inclination)),
            Declination ?? file?.Inducing.Declination ?? throw Missing(nameof(Declination)));
        double strength = Field ?? file?.Field ?? throw Missing(nameof(Field));
        if (strength is < WeakestField or > StrongestField)
        {
            Finding.Raise(
                "unusual-field",
                Invariant($"The inducing field of {strength} nT is unlike the Earth's, which is 22000 to 67000 nT. Check its unit."));
        }

        IReadOnlyList<Direction> measured = DirectionOf("Measured", MeasuredInclination, MeasuredDeclination) is { } given ? [given]
            : file is null || file.Measured.All(direction => direction == file.Inducing) ? [inducing]
            : file.Measured;
        Direction? known = DirectionOf("Magnetization", MagnetizationInclination, MagnetizationDeclination);
        return known is not null && Magnetization == MagnetizationRule.Free
            ? throw new InputException("--magnetization free finds the direction that Problem:MagnetizationInclination gives. Keep one.")
            : new(inducing, strength, measured) { Magnetization = known, Rule = known is null ? Magnetization : MagnetizationRule.Induced };
    }

    private static Direction? DirectionOf(string key, double? inclination, double? declination) => (inclination, declination) switch
    {
        ({ } dip, { } bearing) => new(dip, bearing),
        (90 or -90, null) => new(inclination.Value, 0),
        (null, null) => null,
        _ => throw new InputException($"A direction needs both Problem:{key}Inclination and Problem:{key}Declination."),
    };
}
