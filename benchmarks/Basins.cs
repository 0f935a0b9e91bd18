using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Benchmarks;

/// <summary>The accuracy and the speed of the basin problems.</summary>
internal static class Basins
{
    /// <summary>The defaults were chosen on the seeds below this.</summary>
    private const int FirstFreshSeed = 101;

    public static void Accuracy()
    {
        Accuracy(isProfile: true, FirstFreshSeed, count: 50);
        Accuracy(isProfile: false, FirstFreshSeed, count: 50);
    }

    public static void Accuracy(bool isProfile, int firstSeed, int count, params (string, string)[] settings)
    {
        var runs = Enumerable.Range(firstSeed, count).AsParallel().AsOrdered().WithDegreeOfParallelism(2).Select(seed =>
        {
            var basin = new RandomBasin(isProfile, seed, stations: isProfile ? 90 : 400, columns: isProfile ? 600 : 100);
            InversionResult result = basin.Invert(settings);
            return (IsFaulted: seed % 2 == 1, Score: basin.Score(result), result.Solution.Converged);
        }).ToArray();
        double Error(bool isFaulted) => runs.Where(run => run.IsFaulted == isFaulted).Average(run => 100 * run.Score.Error);
        Console.WriteLine(
            $"  {(isProfile ? "2D" : "3D")}: RMS error {runs.Average(run => 100 * run.Score.Error):F2}% of the greatest depth "
            + $"(smooth {Error(false):F2}%, faulted {Error(true):F2}%). The band holds {runs.Average(run => 100 * run.Score.Covered):F0}%. "
            + $"{runs.Count(run => !run.Converged)} of {count} did not converge.");
    }

    public static void Speed()
    {
        Time("profile, 200 stations", new RandomBasin(isProfile: true, seed: 101, stations: 200, columns: 600));
        Time("10,000 over 200 × 200", new RandomBasin(isProfile: false, seed: 101, stations: 10_000, columns: 250), "--grid", "200x200");
    }

    private static void Time(string name, RandomBasin basin, params string[] options)
    {
        Measurement run = Bench.Chi2([
            "invert", basin.File, .. options,
            .. basin.Settings.Where(pair => pair.Value is not null).SelectMany(pair => new[] { "--set", $"{pair.Key}={pair.Value}" })]);
        JsonNode result = JsonNode.Parse(run.Output)!;
        Bench.Print(name, run, note: $"{result["status"]} in {result["iterations"]} steps, χ²/m {(double)result["misfitPerDatum"]!:F2}");
    }
}
