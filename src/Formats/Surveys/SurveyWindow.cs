using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Cuts a survey to the part that the user wants.</summary>
internal static class SurveyWindow
{
    /// <summary>
    /// Lays the places of a map that lie in the options' window on a plane that suits them, and says which they are, unless all are.
    /// The window is in degrees if the places are and it can be.
    /// </summary>
    public static (Places Laid, int[]? Kept) Lay(Places stated, SurveyOptions options, FileInfo file)
    {
        CoordinateSystem? wanted = StatedSystem.Given(options);
        if (options.Window is not [_, ..] window)
        {
            return (MapFrame.Lay(stated, file, wanted), null);
        }

        Places places =
            stated.AreDegrees && window.Any(end => Math.Abs(options.InMetres(end)) > 360) ? MapFrame.Lay(stated, file, wanted) : stated;
        int[] kept = Within(places, options, file);
        return (MapFrame.Lay(places.Keep(kept), file, wanted), kept);
    }

    /// <summary>The stations of a profile whose distances lie in the options' window.</summary>
    public static Survey Within(this Survey profile, SurveyOptions options, FileInfo file) =>
        options.Window is [_, ..] ? profile.Keep(Within(new Places(profile.X, null), options, file)) : profile;

    private static int[] Within(Places places, SurveyOptions options, FileInfo file)
    {
        double[] ends = Array.ConvertAll(options.Window!, options.InMetres);
        double[][] axes = places.Y is null ? [places.X] : [places.X, places.Y];

        // Longitudes count eastwards from the window's western side, so that 245 is −115 and a window may span 180.
        static double Eastwards(double degrees) => degrees is >= 0 and <= 360 ? degrees : degrees - (360 * Math.Floor(degrees / 360));
        bool Holds(int axis, double place) => axis == 0 && places.AreDegrees
            ? Eastwards(place - ends[0]) <= Eastwards(ends[1] - ends[0])
            : place >= ends[2 * axis] && place <= ends[(2 * axis) + 1];
        int[] kept = ends.Length != 2 * axes.Length ? []
            : [.. Enumerable.Range(0, places.X.Length).Where(i => axes.Index().All(axis => Holds(axis.Index, axis.Item[i])))];
        string Span(double[] axis) => places.AreDegrees
            ? Invariant($"{axis.Min():0.#####} to {axis.Max():0.#####}")
            : Invariant($"{axis.Min():0.#} to {axis.Max():0.#}");
        return kept.Length > 0 ? kept : throw new InputException(
            $"Problem:Window holds no station of {file.Name}, which spans {string.Join(" and ", axes.Select(Span))} "
            + $"{(places.AreDegrees ? "degrees" : "m")}. Give {(places.Y is null ? "left and right" : "west, east, south and north")}.");
    }
}
