using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>What is known of an inversion before it is solved.</summary>
internal sealed class Preview(PreparedInversion inversion)
{
    private Forecast Forecast => field ??= inversion.Sets.Select(set => Forecast.Of(set.Problem)).Aggregate(Forecast.Together);

    public static JsonObject FactsOf(ProblemDefinition problem) =>
        new(problem.Facts.DistinctBy(fact => fact.Key).Select(fact => KeyValuePair.Create<string, JsonNode?>(fact.Key, fact.Value)));

    public IEnumerable<string> Lines() => inversion.Sets.SelectMany(Read).Distinct().Append(Line(new("Expect", Forecast.ToString())));

    public JsonObject ToJson() => new()
    {
        ["formatVersion"] = InversionFiles.FormatVersion,
        ["status"] = "dryRun",
        ["problem"] = inversion.Plan.Problem.Name,
        ["data"] = inversion.Sets.Sum(set => set.Definition.Data.Length),
        ["cells"] = inversion.Sets[0].Definition.Mesh.Count,
        ["pipeline"] = ConfigFile.ToJson(Array.ConvertAll(inversion.Pipeline.Stages, stage => stage.Entry.Name)),
        ["facts"] = FactsOf(inversion.Sets[0].Definition),
        ["expectedBytes"] = Math.Round(Forecast.Bytes),
        ["expectedSeconds"] = Math.Round(Forecast.Seconds, 1),
        ["warnings"] = ConfigFile.ToJson(FindingLog.Messages(inversion.Findings)),
        ["findings"] = FindingLog.ToJson(inversion.Findings),
    };

    private static string Line(KeyValuePair<string, string> fact) => $"{fact.Key,-15} {fact.Value}";

    private IEnumerable<string> Read(PreparedSet set) => set.Definition.Facts.Select(Line).Prepend(Line(new(
        "Read",
        $"{set.Plan.Problem.Title} as {set.Plan.Problem.Name}, {set.Definition.Data.Length} data"
            + (inversion.IsJoint ? $", named {set.Definition.Name}" : ""))));
}
