using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// Reduces absolute gravity to a Bouguer anomaly, by the standards of Hinze and others (2005), on a flat Earth without air.
/// </summary>
internal static class Bouguer
{
    /// <summary>Replaces a survey's values, if its options ask, and says what was done.</summary>
    /// <param name="survey">The readings, in mGal.</param>
    /// <param name="options">The density, the errors and any height.</param>
    /// <param name="z">The stations' elevations.</param>
    /// <param name="clearances">Their heights above the ground, where those are stated.</param>
    /// <param name="relief">The topography; null for a plate.</param>
    public static KeyValuePair<string, string>[] Reduce(
        Survey survey, SurveyOptions options, double[] z, double[]? clearances, Func<Relief>? relief)
    {
        if (options is not IGravityOptions { Bouguer: double density } || survey.Values is not double[] readings)
        {
            return [];
        }

        double[] latitudes = Check(survey, readings, options);
        double[] normal = Array.ConvertAll(latitudes, NormalGravity), height = [.. latitudes.Zip(z, FreeAir)];
        double[] thickness = relief?.Invoke().AsPlates(new Points(survey.X, survey.Y ?? new double[z.Length], z), clearances)
            ?? [.. z.Select((elevation, i) => elevation - (clearances?[i] ?? 0))];
        double[] rock = Array.ConvertAll(thickness, plate => 2 * Math.PI * Fill.G * density * plate);
        survey.Values = [.. readings.Select((reading, i) => reading - normal[i] + height[i] - rock[i])];
        survey.Sigma = options.ResolveSigma(survey.Values) ?? survey.Sigma;
        survey.Reductions =
        [
            new("absolute_gravity", readings), new("normal_gravity", normal), new("free_air_correction", height),
            new("bouguer_correction", rock),
        ];
        string rocks = relief is null ? "a plate" : "the terrain";
        return [new("Reduction", Invariant($"To a Bouguer anomaly, with GRS 80 and {rocks} at {density} g/cc"))];
    }

    /// <summary>Somigliana's formula for GRS 80, in mGal.</summary>
    public static double NormalGravity(double latitude)
    {
        double square = Math.Pow(double.SinPi(latitude / 180), 2);
        return 978032.67715 * (1 + (0.001931851353 * square)) / Math.Sqrt(1 - (0.0066943800229 * square));
    }

    /// <summary>How much less that is at a height, to second order.</summary>
    public static double FreeAir(double latitude, double height) =>
        ((0.3087691 - (0.0004398 * Math.Pow(double.SinPi(latitude / 180), 2))) * height) - (7.2125e-8 * height * height);

    /// <summary>Gives the latitudes, if all that a reduction needs is there.</summary>
    private static double[] Check(Survey survey, double[] readings, SurveyOptions options)
    {
        if (readings.Min() < 970_000 || readings.Max() > 990_000)
        {
            throw new InputException(
                Invariant($"--bouguer reduces absolute gravity, about 980000 mGal, and {options.Data} has {readings.Min():G7} to ")
                + Invariant($"{readings.Max():G7}. Leave it out for an anomaly, or give the unit with --data-unit."));
        }

        if (survey.Z is null && options.Topography is null)
        {
            throw new InputException($"--bouguer needs the elevations of {options.Data}. Add a column of them, or give --topography.");
        }

        return survey.FindLatitudes() is { } latitudes && latitudes.All(latitude => Math.Abs(latitude) <= 90) ? latitudes
            : throw new InputException($"--bouguer needs the latitudes of {options.Data}. Add a column of them in degrees, or give --crs.");
    }
}
