using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>What is known of an inversion before it is solved.</summary>
internal sealed class Preview(PreparedInversion inversion)
{
    private Forecast Forecast => field ??= inversion.Sets.Select(set => Forecast.Of(set.Problem, set.Request)).Aggregate(Forecast.Together);

    public static JsonObject FactsOf(ProblemDefinition problem) =>
        new(problem.Facts.DistinctBy(fact => fact.Key).Select(fact => KeyValuePair.Create<string, JsonNode?>(fact.Key, fact.Value)));

    public IEnumerable<string> Lines() => inversion.Sets.SelectMany(Read).Distinct().Append(Line(new("Expect", Forecast.ToString())));

    public JsonObject ToJson() => new()
    {
        ["formatVersion"] = InversionFiles.FormatVersion,
        ["status"] = "dryRun",
        ["problem"] = inversion.Plan.Problem.Entry.Name,
        ["data"] = inversion.Sets.Sum(set => set.Problem.Data.Length),
        ["cells"] = inversion.Problem.Mesh.Count,
        ["facts"] = FactsOf(inversion.Problem),
        ["expectedBytes"] = Math.Round(Forecast.Bytes),
        ["expectedSeconds"] = Math.Round(Forecast.Seconds, 1),
        ["warnings"] = ConfigFile.ToJson(FindingLog.Messages(inversion.Findings)),
        ["findings"] = FindingLog.ToJson(inversion.Findings),
    };

    private static string Line(KeyValuePair<string, string> fact) => $"{fact.Key,-15} {fact.Value}";

    private IEnumerable<string> Read(PreparedInversion set) => set.Problem.Facts.Select(Line).Prepend(Line(new(
        "Read",
        $"{set.Plan.Problem.Title} as {set.Plan.Problem.Entry.Name}, {set.Problem.Data.Length} data"
            + (inversion.Joint is null ? "" : $", named {set.Problem.Name}"))));
}
