using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>How high each sensor was above the ground.</summary>
internal static class SensorClearance
{
    private const double InSpacings = 0.1;

    /// <summary>As the user or the file says; null if neither does.</summary>
    public static double[]? Stated(Survey survey, SurveyOptions options) =>
        options.GivenHeight is double height ? Array.ConvertAll(survey.X, _ => height) : survey.Clearances;

    /// <summary>As stated, or else as assumed.</summary>
    /// <param name="survey">The stations.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="hasGround">Whether the ground is known apart from the stations.</param>
    /// <param name="spacing">The stations', if they must keep off the edges of the cells, where a magnetic field is infinite.</param>
    public static double[] Of(Survey survey, SurveyOptions options, bool hasGround, Func<double>? spacing)
    {
        if (Stated(survey, options) is { } stated)
        {
            return stated;
        }

        if (!hasGround && survey is { IsGrid: true, Z: [> 0 and double level, ..] z } && z.Min() == z.Max())
        {
            Guessed(survey, Invariant($"The grid holds at an elevation of {level:G6} m, and nothing says where the ground is, so that was ")
                + "taken to lie level at 0. Give it with --topography, or the sensor's height above it with --height.");
            return z;
        }

        double height = spacing is null || (hasGround && survey.Z is not null) ? 0 : InSpacings * spacing();
        if (height > 0)
        {
            Guessed(survey, Invariant($"Nothing says how high the sensor was, so it was taken to be {height:G3} m above ")
                + "the ground. Depths are off by whatever that is. Give it with --height.");
        }

        return Array.ConvertAll(survey.X, _ => height);
    }

    private static void Guessed(Survey survey, string message)
    {
        if (survey.Values is not null)
        {
            Finding.Raise("height-guessed", message);
        }
    }
}
