using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>The classic mistakes of unit and of reduction that show in the size of a survey's numbers.</summary>
internal static class SurveyChecks
{
    // The attraction of a slab of 3 g/cc, in mGal for each metre: no survey sees more across its own width.
    private const double SteepestGradient = 0.126;
    private const double WidestInDegrees = 10, SmallestAnomaly = 1e-3, LargestAnomaly = 1000;

    private static readonly double[] Dummies =
    [
        -999, -999.25, -999.9, -9999, -9999.9, -9999.99, -99999, -999999, 9999, 99999, 999999,
        short.MinValue, -short.MaxValue, short.MaxValue, ushort.MaxValue, int.MinValue, -int.MaxValue,
    ];

    public static void CheckSizes(Survey survey, FileInfo file, Anomaly anomaly, SurveyOptions options, bool statesLengthUnit)
    {
        statesLengthUnit |= options.LengthUnit != LengthUnit.M;
        double width = Math.Max(Range(survey.X), Range(survey.Y ?? [0]));
        if (!statesLengthUnit && width is > 0 and < WidestInDegrees && survey.X.Concat(survey.Y ?? []).All(place => Math.Abs(place) <= 360))
        {
            Finding.Raise(
                "survey-too-small",
                Invariant($"The stations of {file.Name} span only {width:G3} m. If their places are in degrees, use --length-unit deg. ")
                + "If they are in kilometres, use --length-unit km.");
        }
        else if (anomaly == Anomaly.Gravity && width > 0 && Range(survey.Values ?? [0]) is double range && range > SteepestGradient * width)
        {
            Finding.Raise(
                "gravity-too-steep",
                Invariant($"Gravity changes by {range:G3} mGal within {width:G3} m, which no rock can cause. If the distances are ")
                + "in kilometres, use --length-unit km. If gravity is in µGal, title its column 'gravity (µGal)'.");
        }

        if (anomaly == Anomaly.Gravity && survey.Values is { } gravity && options is not IGravityOptions { Bouguer: not null })
        {
            CheckGravity(gravity, file);
        }
    }

    /// <summary>Points out a number such as −9999 that stands far from all the others of its column.</summary>
    public static void CheckForDummies(double[] values, string source)
    {
        if (DummyIn(values) is double dummy)
        {
            Finding.Raise(
                "dummy-value",
                Invariant($"{source} holds {dummy}, far from its other values. ")
                + "It was taken as a number; if it stands for a missing value, write NaN.");
        }
    }

    /// <summary>The points of the ground that hold no such number. No ground has a shaft like that, so it must mark a void.</summary>
    public static int[] WithoutVoids(double[] heights, FileInfo file)
    {
        double? dummy = DummyIn(heights);
        int[] solid = [.. Enumerable.Range(0, heights.Length).Where(i => dummy is null || !IsMark(heights[i], dummy.Value))];
        if (dummy is not null)
        {
            Finding.Raise("dummy-value", Invariant($"{file.Name} holds {dummy}, far from its other elevations. ")
                + $"The {heights.Length - solid.Length} such points were taken for voids, and the ground was drawn across them.");
        }

        return solid;
    }

    /// <summary>Whether values that range so are the Earth's gravity, in mGal, Gal or m/s².</summary>
    public static bool IsAbsoluteGravity(double least, double greatest) =>
        (least, greatest) is ( > 970_000, < 990_000) or ( > 970, < 990) or ( > 9.76, < 9.84);

    private static void CheckGravity(double[] values, FileInfo file)
    {
        switch (values.Min(), values.Max())
        {
            case var (least, greatest) when IsAbsoluteGravity(least, greatest):
                Finding.Raise(
                    "absolute-gravity",
                    $"The values in {file.Name} look like absolute gravity, not an anomaly. Subtract normal gravity and make the "
                    + "free-air and Bouguer corrections first, or let --bouguer DENSITY do so.");
                break;
            case ( > LargestAnomaly, _) or (_, < -LargestAnomaly):
                Finding.Raise(
                    "gravity-too-large",
                    $"Every value in {file.Name} is beyond 1000 mGal, which no anomaly is. Reduce meter readings to an anomaly, or state "
                    + "their unit in the title, as in 'gravity (µGal)'.");
                break;
            case ( > -SmallestAnomaly, < SmallestAnomaly) and not (0, 0):
                Finding.Raise(
                    "gravity-too-small",
                    "No anomaly reaches 0.001 mGal. If the data are in m/s², as Tomofast-x writes them, multiply them by 100000, "
                    + "and check that z is up.");
                break;
        }
    }

    private static double? DummyIn(double[] values)
    {
        static bool IsListed(double value) => Math.Abs(value) >= 999 && Dummies.Any(dummy => (float)dummy == (float)value);
        double[] suspects = Array.FindAll(values, IsListed);
        foreach (double dummy in suspects.Length is 0 || suspects.Length == values.Length ? [] : suspects.Distinct())
        {
            if (Array.TrueForAll(values, value => !IsMark(value, dummy) || IsListed(value)))
            {
                return dummy;
            }
        }

        return null;
    }

    /// <summary>Whether a value lies nearer to a dummy than to zero, on its side or beyond it by as much.</summary>
    private static bool IsMark(double value, double dummy) => Math.Abs(value - dummy) <= Math.Abs(dummy) / 2;

    private static double Range(double[] values) => values.Max() - values.Min();
}
