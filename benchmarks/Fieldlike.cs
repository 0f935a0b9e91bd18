using System.Text.Json.Nodes;
using static Chi2Plugins.Benchmarks.FieldlikeSurvey;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the default on surveys like field work, tidy and untidy.</summary>
internal static class Fieldlike
{
    /// <summary>Findings that only say what was done.</summary>
    private static readonly string[] Notes = ["inferred-sigma", "estimated-appraisal", "no-alternative"];

    public static void Accuracy()
    {
        foreach (bool isBounded in CheckAvailable() ? (bool[])[false, true] : [])
        {
            FieldlikeRun[] runs = InvertAll(
                All(Kinds, FreshSeeds), survey => isBounded ? ["--bounds", "0", survey.Kind == "gravity" ? "0.4" : "0.05"] : []);
            PrintErrors($"{(isBounded ? "Right" : "No")} bounds", runs);
            PrintRanges(runs);
            PrintDoubts(runs);
        }
    }

    public static void UntidyAccuracy()
    {
        if (!CheckAvailable())
        {
            return;
        }

        FieldlikeRun[] runs = InvertAll(All(Kinds, FreshSeeds, Untidy), _ => []);
        PrintErrors("Untidy", runs);
        double[] ratios = [.. runs.Select(run => (double)run.Result["inferredSigma"]! / (double)run.Score["sigma"]!).Order()];
        Console.WriteLine($"  The white σ is within 25% in {ratios.Count(ratio => Math.Abs(ratio - 1) <= 0.25)} of {runs.Length}: "
            + $"{ratios[0]:F2} to {ratios[^1]:F2} of the truth");
        PrintRanges(runs);
        PrintDoubts(runs);
    }

    /// <summary>Runs that are meant to go wrong: with the terms turned off, and with remanent bodies taken as induced.</summary>
    public static void Doubts()
    {
        if (CheckAvailable())
        {
            PrintDoubts([
                .. InvertAll(All(Kinds, FreshSeeds[..1], Untidy), _ => ["--set", "Errors:Infer=false"]),
                .. InvertAll(All(["magnetic"], FreshSeeds[..2], $"{Untidy} {Remanent}"), _ => ["--magnetization", "induced"])]);
        }
    }

    public static void PrintErrors(string title, FieldlikeRun[] runs)
    {
        foreach (IGrouping<string, FieldlikeRun> kind in runs.GroupBy(run => run.Survey.Kind))
        {
            IEnumerable<string> means =
                kind.GroupBy(run => run.Survey.Family, (family, all) => $"{family} {all.Average(run => run.Error):F2}");
            Console.WriteLine($"  {kind.Key} {kind.Average(run => run.Error):F3}: {string.Join(", ", means)}");
        }

        Console.WriteLine($"  {title}: mean {runs.Average(run => run.Error):F3}, worst {runs.Max(run => run.Error):F2}; "
            + $"{runs.Count(run => run.Codes.Contains("remanence"))} called remanent; "
            + $"the cells' ranges hold {runs.Average(run => (double?)run.Score["held"]):P0}");
    }

    private static void PrintDoubts(FieldlikeRun[] runs)
    {
        foreach (IGrouping<bool, FieldlikeRun> alike in runs.GroupBy(run => run.Error > 1))
        {
            var codes = alike.SelectMany(run => run.Codes.Except(Notes)).CountBy(code => code);
            Console.WriteLine($"  Of {alike.Count()} with an error {(alike.Key ? "above" : "under")} 1, "
                + $"{alike.Count(run => run.Codes.Except(Notes).Any())} raise a doubt {string.Join(' ', codes)}");
        }
    }

    private static void PrintRanges(FieldlikeRun[] runs)
    {
        bool Holds(FieldlikeRun run, string key) => Strongest(run)[$"{key}Range"] is JsonArray range
            && (double)range[0]! <= TruthOf(run, key) && TruthOf(run, key) <= (double)range[1]!;
        Console.WriteLine($"  Of {runs.Length}, the ranges hold the centre in {runs.Count(run => Holds(run, "z"))}, "
            + $"and the top in {runs.Count(run => Holds(run, "top"))}. "
            + $"Tops are {runs.Average(run => (double)Strongest(run)["top"]! - TruthOf(run, "top")):F0} m too high");
    }

    private static JsonNode Strongest(FieldlikeRun run) =>
        run.Result["bodies"]!.AsArray().Concat(run.Result["openBodies"]!.AsArray()).First()!;

    /// <summary>A figure of the true body that lies nearest to the strongest one that was found.</summary>
    private static double TruthOf(FieldlikeRun run, string key)
    {
        double Apart(JsonNode body, string axis) => (double)body[axis]! - (double)Strongest(run)[axis]!;
        return (double)run.Score["bodies"]!.AsArray().MinBy(body => double.Hypot(Apart(body!, "x"), Apart(body!, "y")))![key]!;
    }
}
