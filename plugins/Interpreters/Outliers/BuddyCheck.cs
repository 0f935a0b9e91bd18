using Chi2Plugins.Numerics;

namespace Chi2Plugins.Interpreters;

/// <summary>Finds readings that their neighbours contradict.</summary>
/// <remarks>
/// An inversion fits a lone bad reading with one shallow cell, so its residual hides it. Here each reading is left out and predicted
/// from those around it. It is suspect only if no smooth field that suits them, however rough, comes near it.
/// </remarks>
internal sealed class BuddyCheck
{
    /// <summary>The deviations, in those to expect, that make a reading worth a closer look, and that make it suspect.</summary>
    private const double Notable = 3.5, Suspect = 5.5;

    /// <summary>How much less likely a field may be, in log likelihood, and still suit the neighbours.</summary>
    private const double Tenable = 2;

    /// <summary>
    /// The sizes of field to try, as multiples of the neighbours' spread, and the reaches, as multiples of their distance.
    /// </summary>
    private static readonly double[] Sizes = [0.1, 0.4, 1, 2, 4, 8], Reaches = [0.35, 0.6, 1, 2, 4];

    private readonly NearestPoints places;
    private readonly double[] elevations, data;
    private readonly int[][] buddies;
    private readonly int[]? lines;
    private double[] sigma = [];

    private BuddyCheck(double[][] stations, double[] data, int[]? lines)
    {
        (places, elevations, this.data, this.lines) = (new NearestPoints(stations), stations[^1], data, lines);
        buddies = new int[data.Length][];
        Parallel.For(0, data.Length, station => buddies[station] = places.Around(station, stations.Length > 2 ? 20 : 10));
    }

    /// <summary>For each reading, how many standard deviations it is off if it is suspect, and otherwise 0.</summary>
    /// <param name="stations">One array for each axis.</param>
    /// <param name="data">The readings.</param>
    /// <param name="sigma">Their errors; null if unknown.</param>
    /// <param name="lines">The flight line of each, if they may have offsets.</param>
    public static double[] Deviations(double[][] stations, double[] data, double[]? sigma, int[]? lines = null)
    {
        if (data.Length < 12 || data.Min() == data.Max())
        {
            return new double[data.Length];
        }

        // Dummies would swell the spread of the data, and bear each other out. So the others are judged without them.
        (double least, double most) = Dummies.RangeOfOthers(data);
        int[] others = [.. Enumerable.Range(0, data.Length).Where(station => data[station] >= least && data[station] <= most)];
        T[] OfOthers<T>(T[] values) => Array.ConvertAll(others, station => values[station]);

        var check = new BuddyCheck(Array.ConvertAll(stations, OfOthers), OfOthers(data), lines is null ? null : OfOthers(lines));
        double[] judged = sigma is null ? check.DeviationsWithoutSigma() : check.Deviations(OfOthers(sigma));
        double[] deviations =
            [.. data.Select((datum, station) => (datum - Math.Clamp(datum, least, most)) / (sigma?[station] ?? check.sigma[0]))];
        foreach ((int station, double deviation) in others.Zip(judged))
        {
            deviations[station] = deviation;
        }

        return deviations;
    }

    /// <summary>A wild reading swells the spread of the data, and so hides how far off it is, and any lesser ones.</summary>
    private double[] DeviationsWithoutSigma()
    {
        double[] deviations = Deviations(InferSigma(data));
        double[] sound = [.. data.Where((_, station) => deviations[station] == 0)];
        return sound.Length < data.Length && sound.Min() < sound.Max() ? Deviations(InferSigma(sound)) : deviations;
    }

    private double[] Deviations(double[] errors)
    {
        sigma = errors;
        Dictionary<int, double> notable = SetAside();
        double[] deviations = new double[data.Length];
        foreach ((int station, double deviation) in notable)
        {
            // Two close readings that depart alike bear each other out, as over a small shallow body.
            bool IsWitness(int buddy, int rank) => !notable.TryGetValue(buddy, out double other) || (rank < 2 && other * deviation > 0);
            int[] witnesses = [.. buddies[station].Where(IsWitness)];
            if (witnesses.Length >= 4 && !IsStacked(station) && !IsOnFlank(station, witnesses))
            {
                Kriging[] views = [.. Sizes.SelectMany(_ => Reaches, (size, reach) => Predict(station, witnesses, sigma, size, reach))];
                Kriging best = views.MaxBy(view => view.LogLikelihood);
                bool isSuspect = views.All(view => view.LogLikelihood < best.LogLikelihood - Tenable || view.Score > Suspect);
                deviations[station] = isSuspect && !IsOffsetOfLine(station, best.Deviation)
                    ? best.Deviation / sigma[station]
                    : 0;
            }
        }

        return deviations;
    }

    /// <summary>Whether most of a reading's deviation goes if only its own line is asked, as at a crossover.</summary>
    private bool IsOffsetOfLine(int station, double deviation) =>
        lines is not null && Array.FindAll(buddies[station], other => lines[other] == lines[station]) is { Length: >= 2 } own
        && Predict(station, own, sigma, size: 1, reach: 1.5).Deviation / deviation < 0.5;

    /// <summary>Whether a reading lies between those next to it. A small shift in the edge of a body would explain it.</summary>
    private bool IsOnFlank(int station, int[] witnesses)
    {
        int[] next = witnesses[..(buddies[station].Length / 5)];
        return next.Any(other => data[other] < data[station]) && next.Any(other => data[other] > data[station]);
    }

    /// <summary>Whether a station lies steeply over or under another, as in a borehole, where the field changes far faster.</summary>
    private bool IsStacked(int station) =>
        buddies[station].Any(buddy => Math.Pow(elevations[station] - elevations[buddy], 2) > 0.8 * places.SquaredDistance(station, buddy));

    /// <summary>Takes out the worst reading again and again, since it spoils the predictions of those around it.</summary>
    private Dictionary<int, double> SetAside()
    {
        Dictionary<int, double> aside = [];
        Kriging Screen(int station) => Array.FindAll(buddies[station], buddy => !aside.ContainsKey(buddy)) is { Length: >= 4 } others
            ? Predict(station, others, sigma, size: 1, reach: 1.5)
            : new Kriging(0, 1, 0);
        double[] scores = new double[data.Length];
        Parallel.For(0, data.Length, station => scores[station] = Screen(station).Score);
        var queue = new PriorityQueue<int, double>(
            Enumerable.Range(0, data.Length).Where(station => scores[station] > Notable).Select(station => (station, -scores[station])));
        while (queue.TryDequeue(out int station, out double priority))
        {
            Kriging now = Screen(station);
            if (now.Score >= -priority)
            {
                aside[station] = now.Deviation;
            }
            else if (now.Score > Notable)
            {
                queue.Enqueue(station, -now.Score);
            }
        }

        return aside;
    }

    private Kriging Predict(int station, int[] others, double[] errors, double size, double reach)
    {
        double mean = others.Average(other => data[other]), spread = Math.Sqrt(others.Average(other => Math.Pow(data[other] - mean, 2)));
        double distance = Math.Max(Math.Sqrt(places.SquaredDistance(station, others[^1])), 1e-100);
        return Kriging.Of(places, [.. others, station], data, errors, size * spread, reach * distance);
    }

    /// <summary>The usual size of the deviations, and at least 1% of the data's spread, since smoothed data show no noise at all.</summary>
    private double[] InferSigma(double[] sound)
    {
        double mean = sound.Average(), floor = 0.01 * Math.Sqrt(sound.Average(datum => (datum - mean) * (datum - mean)));
        double[] guess = [.. data.Select(_ => 3 * floor)];
        double[] sizes = [.. Enumerable.Range(0, data.Length).Where(station => station % (1 + (data.Length / 2000)) == 0)
            .Select(station => Math.Abs(Predict(station, buddies[station], guess, size: 1, reach: 1.5).Deviation))];
        Array.Fill(guess, Math.Max(floor, OrderStatistics.Median(sizes) / 0.6745));
        return guess;
    }
}
