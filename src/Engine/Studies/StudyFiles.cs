using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Reports;

namespace Chi2Plugins.Engine;

/// <summary>The files of a study. Only times.csv holds a time, so the same study always gives the same bytes in the others.</summary>
internal static class StudyFiles
{
    private static readonly (string Name, Func<CaseSummary, object?> Value)[] SummaryColumns =
    [
        ("runs", each => each.Runs),
        ("error_mean", each => each.Error.Mean),
        ("error_sd", each => each.Error.Deviation),
        ("error_median", each => each.Error.Quantile(0.5)),
        ("error_max", each => each.Error.Quantile(1)),
        ("alpha_mean", each => each.Alpha.Mean),
        ("iterations_mean", each => each.Steps.Mean),
        ("alpha_sd", each => each.Alpha.Deviation),
        ("alpha_median", each => each.Alpha.Quantile(0.5)),
        ("iterations_sd", each => each.Steps.Deviation),
        ("misfit_mean", each => each.Misfit.Mean),
        ("inferred_sigma_mean", each => each.InferredSigma.Mean),
        ("guarded", each => each.Guarded),
        ("not_converged", each => each.Unconverged),
        ("failed", each => each.Failed),
    ];

    private static readonly (string Name, Func<RunRecord, object?> Value)[] RunColumns =
    [
        ("status", run => run.Failure is not null ? "failed" : run.Converged ? "converged" : "notConverged"),
        ("error", run => run.Error),
        ("alpha", run => run.Alpha),
        ("alpha_status", run => run.AlphaStatus is EstimateStatus status ? InversionFiles.Name(status) : null),
        ("iterations", run => run.Iterations),
        ("misfit", run => run.Misfit),
        ("inferred_sigma", run => run.InferredSigma),
        ("message", run => run.Failure),
    ];

    public static void Write(StudyResult result, string folder) => OutputFolder.Write(folder, result.Plan.Bound, staging =>
    {
        StudyTable[] tables = StudyTable.All(result.Report);
        Task<string> page = Task.Run(() => StudyPage.Render(result.Report, tables));
        StudyPlan plan = result.Plan;
        string[][] labels = [.. plan.Cases.Select(each => Labels(plan, each))];
        void WriteRuns(string name, params (string Name, Func<RunRecord, object?> Value)[] columns) => CsvFile.Write(
            Path.Combine(staging, name),
            [.. Headings(plan), "draw", .. columns.Select(column => column.Name)],
            result.Records.Select(object?[] (run) =>
            [
                .. labels[run.Key.Case],
                plan.Cases[run.Key.Case].Plan.Noise.Draw + run.Key.Draw,
                .. columns.Select(column => column.Value(run)),
            ]));
        WriteRuns("runs.csv", RunColumns);
        WriteRuns("times.csv", ("seconds", run => run.Seconds));
        CsvFile.Write(
            Path.Combine(staging, "summary.csv"),
            [.. Headings(plan), .. SummaryColumns.Select(column => column.Name)],
            result.Cases.Select(object?[] (each, index) => [.. labels[index], .. SummaryColumns.Select(column => column.Value(each))]));
        File.WriteAllText(Path.Combine(staging, "config.json"), result.Report.Configuration);
        File.WriteAllText(Path.Combine(staging, "result.json"), Summary(result).ToText());
        File.WriteAllText(Path.Combine(staging, "tables.md"), TableText.Markdown(tables));
        File.WriteAllText(Path.Combine(staging, "tables.tex"), TableText.Latex(tables));
        File.WriteAllText(Path.Combine(staging, "report.html"), page.GetAwaiter().GetResult());
    });

    /// <summary>The contents of result.json.</summary>
    public static JsonObject Summary(StudyResult result)
    {
        HashSet<string> used = [.. result.Records.SelectMany(record => record.Plugins ?? [])];
        return new JsonObject
        {
            ["formatVersion"] = InversionFiles.FormatVersion,
            ["status"] = result.Failures.Length == 0 ? "done" : "doneWithFailures",
            ["cases"] = result.Cases.Length,
            ["draws"] = result.Report.Draws,
            ["runs"] = result.Records.Length - result.Failures.Length,
            ["failed"] = result.Failures.Length,
            ["warnings"] = ConfigFile.ToJson(result.Report.Warnings),
            ["findings"] = FindingLog.ToJson(result.Findings),
            ["plugins"] = InversionFiles.Versions(
                result.Plan.Cases.SelectMany(each => each.Plugins).Distinct().Where(entry => used.Contains(entry.Title))),
            ["summary"] = new JsonArray([.. result.Plan.Cases.Zip(result.Cases, (each, figures) => Row(result.Plan, each, figures))]),
        };
    }

    private static JsonObject Row(StudyPlan plan, StudyCase which, CaseSummary figures)
    {
        var row = new JsonObject
        {
            ["sweep"] = new JsonObject(
                plan.Axes.Zip(which.Labels, (axis, label) => KeyValuePair.Create<string, JsonNode?>(axis.Name, label))),
            ["estimator"] = Labels(plan, which)[^1],
        };
        foreach ((string name, Func<CaseSummary, object?> value) in SummaryColumns)
        {
            string[] words = name.Split('_');
            row[words[0] + string.Concat(words[1..].Select(word => char.ToUpperInvariant(word[0]) + word[1..]))] =
                ConfigFile.ToJson(value(figures));
        }

        return row;
    }

    private static string[] Headings(StudyPlan plan) =>
        [.. plan.Axes.Where(axis => !axis.IsEstimator).Select(axis => axis.Name), "estimator"];

    private static string[] Labels(StudyPlan plan, StudyCase which) =>
    [
        .. which.Labels.Where((_, axis) => !plan.Axes[axis].IsEstimator),
        which.Labels.Where((_, axis) => plan.Axes[axis].IsEstimator).LastOrDefault(which.Estimator),
    ];
}
