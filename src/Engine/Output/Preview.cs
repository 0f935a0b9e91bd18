using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>What is known of an inversion before it is solved.</summary>
internal sealed class Preview(PreparedInversion inversion)
{
    private Forecast Forecast => field ??= Forecast.Of(inversion.Problem, inversion.Request);

    private ProblemDefinition Problem => inversion.Problem;

    public static JsonObject FactsOf(ProblemDefinition problem) =>
        new(problem.Facts.DistinctBy(fact => fact.Key).Select(fact => KeyValuePair.Create<string, JsonNode?>(fact.Key, fact.Value)));

    public IEnumerable<string> Lines() => Problem.Facts
        .Prepend(new("Read", $"{inversion.Plan.Problem.Title} as {inversion.Plan.Problem.Entry.Name}, {Problem.Data.Length} data"))
        .Append(new("Expect", Forecast.ToString()))
        .Select(fact => $"{fact.Key,-15} {fact.Value}");

    public JsonObject ToJson() => new()
    {
        ["formatVersion"] = InversionFiles.FormatVersion,
        ["status"] = "dryRun",
        ["problem"] = inversion.Plan.Problem.Entry.Name,
        ["data"] = Problem.Data.Length,
        ["cells"] = Problem.Mesh.Count,
        ["facts"] = FactsOf(Problem),
        ["expectedBytes"] = Math.Round(Forecast.Bytes),
        ["expectedSeconds"] = Math.Round(Forecast.Seconds, 1),
        ["warnings"] = ConfigFile.ToJson(FindingLog.Messages(inversion.Findings)),
        ["findings"] = FindingLog.ToJson(inversion.Findings),
    };
}
