using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Parts a survey over an area into the lines along which it was flown or walked.</summary>
/// <remarks>Where the file names none, they are traced through the stations' places, so the order of the rows has no say.</remarks>
internal static class FlightLines
{
    /// <summary>A line has at least so many stations, on average. Offsets of shorter ones could not be told from noise.</summary>
    private const int FewestStations = 8;

    /// <summary>A line goes on to one of so many nearest stations, if that turns it by under 30°.</summary>
    private const int Candidates = 6;
    private const double Straight = 0.866;

    /// <summary>Lines lie at least this many of their steps apart. The rows of a square grid are no more lines than its columns.</summary>
    private const double Apart = 1.3;

    /// <summary>Each station's line, counted from 0. Null if there are none.</summary>
    public static int[]? Of(Formats.Survey survey)
    {
        int[]? lines = survey.Lines ?? Traced(survey.X, survey.Y!);
        int count = lines?.Distinct().Count() ?? 0;
        return count > 1 && FewestStations * count <= lines!.Length ? lines : null;
    }

    private static int[]? Traced(double[] x, double[] y)
    {
        if (x.Length < 2 * FewestStations)
        {
            return null;
        }

        var plan = new NearestPoints([x, y], tieBreakers: [x, y]);
        int[][] near = [.. Enumerable.Range(0, x.Length).Select(station => plan.Around(station, Candidates))];
        double Usual(int rank) =>
            Math.Sqrt(OrderStatistics.Median(near.Select((own, station) => plan.SquaredDistance(station, own[rank]))));
        if (Usual(rank: 2) <= Apart * Usual(rank: 0))
        {
            return null;
        }

        int[] lines = [.. x.Select(_ => -1)];
        double Cosine(int a, int b, int c) => (((x[b] - x[a]) * (x[c] - x[b])) + ((y[b] - y[a]) * (y[c] - y[b])))
            / Math.Sqrt(plan.SquaredDistance(a, b) * plan.SquaredDistance(b, c));
        void Follow(int behind, int last)
        {
            while (near[last].FirstOrDefault(other => lines[other] < 0 && Cosine(behind, last, other) > Straight, -1) is >= 0 and int next)
            {
                (lines[next], last) = (lines[last], next);
            }
        }

        int line = 0;
        foreach (int start in Enumerable.Range(0, x.Length).OrderBy(i => (x[i], y[i])).Where(i => lines[i] < 0))
        {
            int nearest = near[start][0];
            lines[start] = lines[nearest] = lines[nearest] < 0 ? line++ : lines[nearest];
            Follow(start, nearest);
            Follow(nearest, start);
        }

        return lines;
    }
}
