using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Puts into words what was read and assumed of a survey.</summary>
internal static class SurveyFacts
{
    public const string Magnetization = "Magnetization";

    public static KeyValuePair<string, string> GravitySign =>
        new("Signs", "Gravity is positive over excess mass, and elevations are positive upwards");

    public static IEnumerable<KeyValuePair<string, string>> Of(MagneticHeader field)
    {
        static string Angles(Direction direction) =>
            Invariant($"inclination {direction.Inclination:0.##}°, declination {direction.Declination:0.##}°");
        yield return new("Inducing field", Invariant($"{field.Field:0.#} nT, {Angles(field.Inducing)}"));
        yield return new(Magnetization, field.Magnetization is { } own ? $"At {Angles(own)}" : "Induced");
        yield return new("Measured", field.Measured.Distinct().ToArray() switch
        {
            [Direction only] => only == field.Inducing ? "The total field's anomaly" : $"The component at {Angles(only)}",
            _ => "A component of its own at each station",
        });
        yield return new("Signs", "Inclination is positive downwards, declination east of grid north, and elevations upwards. "
            + "Within a magnetized cell the field is μ₀H");
    }

    public static KeyValuePair<string, string> OfFile(string title, FileInfo file, IEnumerable<string> taken) =>
        new(title, $"{file.Name}: {string.Join("; ", taken)}");

    /// <param name="heights">Each station's height above the ground.</param>
    /// <param name="hasTopography">Whether the ground was given.</param>
    public static KeyValuePair<string, string> SensorHeight(IEnumerable<double> heights, bool hasTopography)
    {
        double[] rounded = [.. heights.Select(height => Math.Round(height, 1) + 0)];
        string range = rounded.Min() == rounded.Max() ? Invariant($"{rounded[0]} m") : Invariant($"{rounded.Min()} to {rounded.Max()} m");
        return new("Sensor height", $"{range} above the ground{(hasTopography ? "" : ", which follows the stations")}");
    }

    public static KeyValuePair<string, string> Of(Mesh mesh)
    {
        double finest = Enumerable.Range(0, mesh.Axes[0].Count).Min(mesh.Axes[0].Width);
        ReadOnlySpan<double> levels = mesh.Axes[^1].Edges;
        return new(
            "Mesh", Invariant($"{string.Join(" × ", mesh.Axes.Select(axis => axis.Count))} cells, {mesh.Count} of them underground, ")
            + Invariant($"{Figures(finest)} m wide and reaching {Figures(Math.Abs(levels[^1] - levels[0]))} m down"));
    }

    public static KeyValuePair<string, string> OfColumns(Mesh mesh) =>
        new("Mesh", $"{string.Join(" × ", mesh.Axes.Select(axis => axis.Count))} columns, {Figures(mesh.Axes[0].Width(0))} m wide");

    private static string Figures(double length) => length >= 100 ? Invariant($"{length:F0}") : Invariant($"{length:G3}");
}
