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
        MontesClaros();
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
        FieldlikeRun[] found = [.. runs.Where(HasDirection)];
        double[] angles = [.. runs.Select(run => HasDirection(run) ? DegreesOff(run) : 180).Order()];
        int held = found.Count(run => DegreesOff(run) <= (double)run.Result["bodies"]![0]!["directionUncertainty"]!);
        Console.WriteLine($"  {found.Length} of {runs.Length} get a direction. The strongest body is {angles[angles.Length / 2]:F1}° "
            + $"off in the median, within 10° in {angles.Count(angle => angle <= 10)}, and within its uncertainty in {held}");
    }

    private static void MontesClaros()
    {
        Measurement run = Measurement.Of(Bench.Program.Value, [
            "invert", Bench.Shared("data/montes-claros/montes-claros.csv")!, "--field", "23500", "-19.5", "-18.5", "--height", "100",
            "--json", "--out", Bench.Scratch("montes-claros")]);
        double off = DegreesOff(JsonNode.Parse(run.Output)!, new Direction(-45.5, 38.4).ToVector());
        Bench.Print("Montes Claros", run, note: $"{off:F1}° from the published direction");
    }

    private static bool HasDirection(FieldlikeRun run) =>
        run.Result["bodies"]!.AsArray() is [{ } body, ..] && body["inclination"] is not null;

    private static double DegreesOff(FieldlikeRun run) =>
        DegreesOff(run.Result, [.. run.Score["direction"]!.AsArray().Select(part => (double)part!)]);

    private static double DegreesOff(JsonNode result, double[] truth)
    {
        JsonNode body = result["bodies"]![0]!;
        double[] found = new Direction((double)body["inclination"]!, (double)body["declination"]!).ToVector();
        return 180 * double.AcosPi(Math.Min(1, Vectors.Dot(found, truth)));
    }
}
