using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Whether a magnetic survey's file agrees with the field that it is inverted for.</summary>
internal static class FieldChecks
{
    /// <summary>Within a UTM zone, the two norths are no more degrees apart than this.</summary>
    private const double NearlyNorth = 3;

    public static void Check(Survey survey, MagneticHeader field)
    {
        if (survey.Frame?.TrueNorth is double turn && Math.Abs(turn) > NearlyNorth)
        {
            double given = field.Inducing.Declination;
            Finding.Raise("grid-north", "Declinations count from grid north, and on this map true north lies "
                + Invariant($"{Math.Abs(turn):F1}° {(turn > 0 ? "east" : "west")} of it. If your {given:0.##}° is from true north, give ")
                + Invariant($"{Math.IEEERemainder(given + turn, 360):F1} as the declination in --field."));
        }

        if (AdviceFor(MagneticTitle.ProductIn(survey.Title), field) is string advice)
        {
            Finding.Raise("not-total-field", $"By their title, '{Table.Shorten(survey.Title!.Text)}', the data are {advice}");
        }
    }

    private static string? AdviceFor(MagneticProduct? product, MagneticHeader field) => product switch
    {
        MagneticProduct.AtPole when Math.Abs(field.Inducing.Inclination) != 90 =>
            Invariant($"reduced to the pole, and they were taken as measured. Give --field {field.Field} 90 0, or choose the total ")
            + "field with --column.",
        MagneticProduct.AtEquator when field.Inducing.Inclination != 0 =>
            "reduced to the equator, and they were taken as measured. Give --field an inclination of 0, or choose the total field "
            + "with --column.",
        MagneticProduct.Component when field.Measured.All(direction => direction == field.Inducing) =>
            "one component, and they were taken as the total field. Give its direction with --set Problem:MeasuredInclination "
            + "(90 is downwards) and MeasuredDeclination.",
        MagneticProduct.Derivative =>
            "a gradient or a filter of the field, and they were taken as the field itself. Choose the total field with --column.",
        _ => null,
    };
}
