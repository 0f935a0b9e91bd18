using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Parts a survey over an area into the lines along which it was flown or walked.</summary>
internal static class FlightLines
{
    /// <summary>A line has at least so many stations, on average. Offsets of shorter ones could not be told from noise.</summary>
    private const int FewestStations = 8;

    /// <summary>A line ends where the path turns by 60°, or jumps by this many of its usual steps.</summary>
    private const double Jump = 10, Straight = 0.5;

    /// <summary>Each station's line, counted from 0: as the file has them, or else from the path. Null if there are none.</summary>
    public static int[]? Of(Formats.Survey survey)
    {
        int[] lines = survey.Lines ?? FromPath(survey.X, survey.Y!);
        int count = lines.Distinct().Count();
        return count > 1 && FewestStations * count <= lines.Length ? lines : null;
    }

    private static int[] FromPath(double[] x, double[] y)
    {
        (double X, double Y)[] steps = [.. Enumerable.Range(1, x.Length - 1).Select(i => (x[i] - x[i - 1], y[i] - y[i - 1]))];
        double[] lengths = Array.ConvertAll(steps, step => double.Hypot(step.X, step.Y));
        double usual = OrderStatistics.Median(lengths.DefaultIfEmpty());

        int[] lines = new int[x.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            bool hasHeading = i > 0 && lines[i] == lines[i - 1];
            bool turns = hasHeading
                && (steps[i].X * steps[i - 1].X) + (steps[i].Y * steps[i - 1].Y) < Straight * lengths[i] * lengths[i - 1];
            lines[i + 1] = lines[i] + (turns || lengths[i] > Jump * usual ? 1 : 0);
        }

        return lines;
    }
}
