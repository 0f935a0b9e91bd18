using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Keeps sensors whose height is unknown off the edges of the cells, where a magnetic field is infinite.</summary>
internal static class SensorClearance
{
    private const double InSpacings = 0.1;

    public static double Guess(Survey survey, double spacing)
    {
        double height = InSpacings * spacing;
        if (survey.Values is not null)
        {
            Finding.Raise("height-guessed", Invariant($"Nothing says how high the sensor was, so it was taken to be {height:G3} m above ")
                + "the ground. Depths are off by whatever that is. Give it with --height.");
        }

        return height;
    }
}
