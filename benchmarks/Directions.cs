using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static Chi2Plugins.Benchmarks.FieldlikeSurvey;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the default over remanent bodies, and times a free direction beside an induced one.</summary>
internal static class Directions
{
    private static readonly string[] Magnetic = ["magnetic"];

    public static void Accuracy()
    {
        if (!CheckAvailable())
        {
            return;
        }

        Print("Remanence alone", InvertAll(All(Magnetic, FreshSeeds, Remanent), _ => []));
        Print("All four troubles", InvertAll(All(Magnetic, FreshSeeds, $"{Untidy} {Remanent}"), _ => []));
        FieldlikeRun[] induced = InvertAll([.. All(Magnetic, FreshSeeds, NoErrors), .. All(Magnetic, FreshSeeds, Untidy)], _ => []);
        Console.WriteLine($"  Of {induced.Length} induced surveys, {induced.Count(IsCalledRemanent)} are called remanent");
    }

    public static void Speed()
    {
        foreach (int stations in CheckAvailable() ? (int[])[900, 9000] : [])
        {
            var twin = new FieldlikeSurvey("stock", "magnetic", Seed: 1, stations, NoErrors);
            Measurement induced = twin.Median("--magnetization", "induced");
            Bench.Print($"{stations:N0} stations, induced", induced);
            foreach (string rule in (string[])["free", "auto"])
            {
                Measurement turned = (twin with { Troubles = Remanent }).Median("--magnetization", rule);
                Bench.Print($"  remanent, {rule}", turned, note: turned.Over(induced));
            }
        }
    }

    private static void Print(string title, FieldlikeRun[] runs)
    {
        Fieldlike.PrintErrors(title, runs);
        FieldlikeRun[] found = [.. runs.Where(IsCalledRemanent)];
        double[] angles = [.. runs.Select(run => IsCalledRemanent(run) ? DegreesOff(run) : 180).Order()];
        int held = found.Count(run => DegreesOff(run) <= (double)run.Result["bodies"]![0]!["directionUncertainty"]!);
        Console.WriteLine($"  {found.Length} of {runs.Length} are called remanent. The strongest body is {angles[angles.Length / 2]:F1}° "
            + $"off in the median, within 10° in {angles.Count(angle => angle <= 10)}, and within its uncertainty in {held}");
    }

    private static bool IsCalledRemanent(FieldlikeRun run) => run.Codes.Contains("remanence");

    private static double DegreesOff(FieldlikeRun run)
    {
        JsonNode body = run.Result["bodies"]![0]!;
        double[] found = new Direction((double?)body["inclination"] ?? -55, (double?)body["declination"] ?? 12).ToVector();
        double[] truth = [.. run.Score["direction"]!.AsArray().Select(part => (double)part!)];
        return 180 * double.AcosPi(Math.Min(1, Vectors.Dot(found, truth)));
    }
}
