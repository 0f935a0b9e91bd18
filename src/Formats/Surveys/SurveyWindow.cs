namespace Chi2Plugins.Formats;

/// <summary>Cuts a survey to the part that the user wants.</summary>
internal static class SurveyWindow
{
    /// <summary>The stations in the options' window, which is in degrees if they are and it can be.</summary>
    public static Survey Within(this Survey survey, SurveyOptions options, FileInfo file)
    {
        double[] ends = Array.ConvertAll(options.Window ?? [], options.InMetres);
        if (ends.Length == 0)
        {
            return survey;
        }

        bool isInDegrees = survey is { Y: not null, Degrees: not null } && ends.All(end => Math.Abs(end) <= 360);
        double[][] places = isInDegrees ? survey.Degrees! : survey.Y is null ? [survey.X] : [survey.X, survey.Y];
        bool Holds(int i) => places.Index().All(axis => axis.Item[i] >= ends[2 * axis.Index] && axis.Item[i] <= ends[(2 * axis.Index) + 1]);
        int[] kept = ends.Length == 2 * places.Length ? [.. Enumerable.Range(0, survey.X.Length).Where(Holds)] : [];
        if (kept.Length == 0)
        {
            string spans =
                string.Join(" and ", places.Select(axis => FormattableString.Invariant($"{axis.Min():0.#} to {axis.Max():0.#}")));
            throw new InputException(
                $"Problem:Window holds no station of {file.Name}, which spans {spans} {(isInDegrees ? "degrees" : "m")}. "
                    + $"Give {(survey.Y is null ? "left and right" : "west, east, south and north")}.");
        }

        return survey.Keep(kept);
    }
}
