using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>The data that a given model predicts.</summary>
internal sealed record ForwardResult(InversionPlan Plan, ProblemDefinition Problem, Finding[] Findings)
{
    public JsonObject Summary() => new()
    {
        ["formatVersion"] = InversionFiles.FormatVersion,
        ["status"] = "done",
        ["problem"] = Plan.Problem.Name,
        ["dataUnit"] = Problem.DataQuantity.Unit,
        ["warnings"] = ConfigFile.ToJson(FindingLog.Messages(Findings)),
        ["findings"] = FindingLog.ToJson(Findings),
        ["predicted"] = ConfigFile.ToJson(Problem.Data),
    };

    public void Save(string folder) => OutputFolder.Write(folder, Plan.Binder.Used, staging =>
    {
        Plan.Problem.Interpreters.For(Problem).WritePredicted(staging, Problem, Problem.Data);
        Tables.WriteForward(Path.Combine(staging, "predicted.csv"), Problem);
        File.WriteAllText(Path.Combine(staging, "result.json"), Summary().ToText());
    });
}
