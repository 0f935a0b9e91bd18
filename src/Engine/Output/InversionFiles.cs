using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The files of one inversion.</summary>
internal static class InversionFiles
{
    public const int FormatVersion = 1;

    /// <summary>The host's own keys of result.json.</summary>
    public static readonly string[] Keys =
    [
        "formatVersion", "status", "problem", "estimator", "stabilizer", "misfit", "alpha", "alphaStatus", "iterations", "misfitPerDatum",
        "relativeError", "inferredSigma", "weights", "correlationLength", "data", "cells", "dataUnit", "modelUnit", "facts", "warnings",
        "findings", "plugins", "history", "dataSets", "properties", "solver", "solverStep", "pipeline", "passes",
    ];

    /// <summary>The host's own files.</summary>
    public static readonly string[] Names =
        ["result.json", "config.json", "job.json", "report.html", "model.csv", "model.npy", "model.vtr", "predicted.csv", "alpha.csv"];

    /// <param name="result">The inversion.</param>
    /// <param name="folder">Where its files go.</param>
    /// <param name="config">The file that it was configured by, if any.</param>
    public static void Write(InversionResult result, string folder, FileInfo? config = null)
    {
        List<KeyValuePair<string, object?>> settings = result.Inversion.Used;
        var extras = new ExtraFiles(folder);
        OutputFolder.Write(folder, settings, staging =>
        {
            Task<string> page = Task.Run(() =>
                result.DataSets.Count > 0 ? JointPage.Render(JointFiles.Report(result)) : InversionPage.Render(Report(result)));
            extras.Write(staging, () => WriteExtras(staging, result));
            File.WriteAllText(Path.Combine(staging, "result.json"), Summary(result).ToText());
            File.WriteAllText(Path.Combine(staging, "config.json"), ConfigFile.Nest(settings).ToText());
            Tables.WriteModel(Path.Combine(staging, "model.csv"), result);
            WriteArrays(staging, result.DataSets is [InversionResult first, ..] ? first : result);
            File.WriteAllText(Path.Combine(staging, "report.html"), page.GetAwaiter().GetResult());
            Overwriting.CheckStaged(staging, config);
        });
        extras.RemoveStale(settings.SelectMany(setting => InputFiles.In(setting.Value)));
    }

    /// <summary>Writes the tables and arrays of one data set.</summary>
    public static void WriteArrays(string folder, InversionResult set)
    {
        ModelArray.Write(Path.Combine(folder, "model.npy"), set.Problem.Mesh, set.Solution.Model);
        Tables.WritePredicted(Path.Combine(folder, "predicted.csv"), set);
        Tables.WriteCurve(Path.Combine(folder, "alpha.csv"), set.Solution);
    }

    /// <summary>Writes what the problem and the interpreters add of one property's model.</summary>
    public static void WriteInterpreted(string folder, InversionResult set)
    {
        set.Set.Interpreters.WriteModel(folder, set.Problem, set.Solution.Model);
        foreach (ResultFile file in set.Interpretation.Files)
        {
            File.WriteAllText(Path.Combine(folder, file.Name), file.Text);
        }
    }

    /// <summary>The contents of result.json.</summary>
    public static JsonObject Summary(InversionResult result)
    {
        Solution solution = result.Solution;
        var summary = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["status"] = result.IsUnfinished ? "unfinished" : result.Converged ? "converged" : "notConverged",
            ["problem"] = result.Set.Plan.Problem.Name,
            ["estimator"] = result.Set.Plan.Methods.EstimatorName,
            ["stabilizer"] = result.Set.StabilizerName,
            ["misfit"] = result.Set.Plan.Methods.MisfitName,
            ["solver"] = result.Set.Plan.Methods.SolverName,
            ["solverStep"] = solution.PathStep,
            ["pipeline"] = ConfigFile.ToJson(Array.ConvertAll(result.Inversion.Pipeline.Stages, stage => stage.Entry.Name)),
            ["alpha"] = solution.Alpha,
            ["alphaStatus"] = Name(solution.History[^1].Status),
            ["iterations"] = solution.History.Count,
            ["misfitPerDatum"] = ConfigFile.ToJson(result.MisfitPerDatum),
            ["relativeError"] = result.RelativeError,
            ["inferredSigma"] = solution.InferredSigma,
            ["weights"] = solution.Weights.Count == 0 ? null : new JsonObject(solution.Weights.Select(ToJson)),
            ["correlationLength"] = solution.Errors?.Correlated?.Length,
            ["data"] = result.DataCount,
            ["cells"] = solution.Model.Length,
            ["dataUnit"] = result.Problem.DataQuantity.Unit,
            ["modelUnit"] = result.Problem.ModelQuantity.Unit,
            ["facts"] = Preview.FactsOf(result.Problem),
            ["warnings"] = ConfigFile.ToJson(result.Warnings.ToArray()),
            ["findings"] = FindingLog.ToJson(result.Findings),
            ["plugins"] = Versions(result.Inversion.Plugins),
            ["passes"] = new JsonArray([.. result.Passes.Select(ToJson)]),
            ["history"] = new JsonArray([.. solution.History.Select(Step)]),
        };
        foreach (string optional in (string[])["solverStep", "relativeError", "inferredSigma", "weights", "correlationLength"])
        {
            if (summary[optional] is null)
            {
                summary.Remove(optional);
            }
        }

        foreach ((string key, JsonNode? value) in result.DataSets.Count > 0 ? JointFiles.Keys(result) : result.Interpretation.Keys)
        {
            summary.Insert(summary.IndexOf("facts"), key, value?.DeepClone());
        }

        return summary;
    }

    public static JsonArray Versions(IEnumerable<PluginEntry> plugins) => new([.. plugins.Select(entry => new JsonObject
    {
        ["kind"] = OptionValue.Format(entry.Kind),
        ["name"] = entry.Name,
        ["version"] = entry.Version,
        ["sha256"] = entry.Assembly.Hash,
    })]);

    public static string Name(EstimateStatus status) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(status.ToString());

    public static string Describe(SolverStep step) =>
        FormattableString.Invariant($"step {step.Iteration}: α = {step.Alpha:G4}, χ²/m = {step.MisfitPerDatum:G3}");

    private static void WriteExtras(string staging, InversionResult result)
    {
        (ProblemDefinition problem, InterpreterSet interpreters) = (result.Problem, result.Set.Interpreters);
        WriteInterpreted(staging, result.DataSets is [InversionResult first, ..] ? first : result);
        interpreters.WritePredicted(staging, problem, result.Solution.Predicted);
        if (problem.Mesh.Axes.Count == 3)
        {
            VtkFile.Write(Path.Combine(staging, "model.vtr"), problem.Mesh, [.. Tables.Models(result), .. Tables.BesideModel(result)]);
        }

        JointFiles.WriteOthers(staging, result);
    }

    private static KeyValuePair<string, JsonNode?> ToJson(KeyValuePair<string, double> weight) => new(weight.Key, weight.Value);

    private static JsonObject ToJson(Pass pass)
    {
        var json = new JsonObject
        {
            ["stage"] = pass.Stage,
            ["purpose"] = pass.Purpose,
            ["steps"] = pass.Steps,
            ["misfitPerDatum"] = ConfigFile.ToJson(pass.MisfitPerDatum),
            ["kept"] = pass.Kept,
            ["reason"] = pass.Reason,
        };
        if (pass.DataSets.Count > 0)
        {
            json["dataSets"] = ConfigFile.ToJson(pass.DataSets.ToArray());
        }

        return json;
    }

    private static JsonObject Step(SolverStep step) => new()
    {
        ["iteration"] = step.Iteration,
        ["alpha"] = step.Alpha,
        ["alphaStatus"] = Name(step.Status),
        ["evaluations"] = step.Evaluations,
        ["misfitPerDatum"] = ConfigFile.ToJson(step.MisfitPerDatum),
        ["penalty"] = ConfigFile.ToJson(step.Penalty),
        ["change"] = ConfigFile.ToJson(step.Change),
    };

    public static InversionReport Report(InversionResult result) => new()
    {
        Title = result.Set.Plan.Problem.Title,
        Problem = result.Problem,
        Solution = result.Solution,
        ProblemName = result.Set.Plan.Problem.Name,
        EstimatorName = result.Set.Plan.Methods.EstimatorName,
        StabilizerName = result.Set.StabilizerName,
        SolverName = result.Set.Plan.Methods.Solver?.Name,
        Passes = result.Passes,
        RelativeError = result.RelativeError,
        Warnings = result.Warnings,
        Settings = IdleSettings.Without(result),
        Interpretation = result.Interpretation,
        KnownCells = result.Set.Plan.Binder.Used.Exists(pair => pair is { Key: "Model:FixedFile", Value: not null })
            ? [.. result.Set.Prior.Lower.Index().Where(cell => cell.Item == result.Set.Prior.Upper[cell.Index])
                .Select(cell => cell.Index)]
            : [],
        Cuts = new(result.Set.Plan.Report.Easting, result.Set.Plan.Report.Northing, result.Set.Plan.Report.Elevations),
    };
}
