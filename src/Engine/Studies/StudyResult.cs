using Chi2Plugins.Reports;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>A finished study. The order of the records does not matter, and a repeated one counts once.</summary>
internal sealed class StudyResult
{
    public StudyResult(StudyPlan plan, string title, IEnumerable<RunRecord> records, CancellationToken cancellation)
    {
        Plan = plan;
        Records = [.. records.DistinctBy(record => record.Key).OrderBy(record => record.Key.Case).ThenBy(record => record.Key.Draw)];
        Failures = Array.FindAll(Records, record => record.Failure is not null);
        ILookup<int, RunRecord> byCase = Records.ToLookup(record => record.Key.Case);
        Cases = [.. plan.Cases.Select((each, index) => Summarize(each, [.. byCase[index]], cancellation))];
        Findings = TotalFailure is null ? RaiseFindings() : [];
        Report = MakeReport(title);
    }

    public StudyPlan Plan { get; }

    /// <summary>By case, and then by draw.</summary>
    public RunRecord[] Records { get; }

    public RunRecord[] Failures { get; }

    /// <summary>In the order of the plan's cases.</summary>
    public CaseSummary[] Cases { get; }

    /// <summary>What the runs show as a whole, and then the findings about their configuration and input.</summary>
    public Finding[] Findings { get; }

    public StudyReport Report { get; }

    /// <summary>The first cause, if no run succeeded.</summary>
    public Exception? TotalFailure
    {
        get
        {
            if (Failures.Length < Records.Length)
            {
                return null;
            }

            string message = $"Every run failed. The first: {Failures[0].Failure}";
            return Failures[0].IsBadInput ? new InputException(message) : new InvalidOperationException(message);
        }
    }

    private StudyReport MakeReport(string title)
    {
        SweepAxis? compared = Plan.Axes.ElementAtOrDefault(Plan.Compared);
        string[] methods = compared is null
            ? [Plan.Cases[0].Estimator]
            : [.. compared.Labels().Select(label => StudyReport.Qualify(compared.Name, label))];
        return new StudyReport
        {
            Title = title,
            RowAxes = WithoutCompared(Plan.Axes.Select(axis => axis.Name)),
            ComparedAxis = compared?.Name ?? "Estimator",
            Methods = methods,
            Rows = [.. Plan.Rows.Select(RowOf)],
            Draws = Records.Max(record => record.Key.Draw) + 1,
            Warnings = FindingLog.Messages(Findings),
            Configuration = StudyConfig.ToJson(Plan).ToText(),
        };
    }

    private StudyRow RowOf(int[] cases) => new(WithoutCompared(Plan.Cases[cases[0]].Labels), [.. cases.Select(index => Cases[index])]);

    /// <summary>Of one text for each axis, all but that of the compared axis.</summary>
    private string[] WithoutCompared(IEnumerable<string> byAxis) => [.. byAxis.Where((_, axis) => axis != Plan.Compared)];

    private CaseSummary Summarize(StudyCase which, RunRecord[] runs, CancellationToken cancellation) => new()
    {
        IsYardstick = which.IsYardstick,
        Runs = runs.Count(run => run.Failure is null),
        Failed = runs.Count(run => run.Failure is not null),
        Guarded = runs.Count(run => run.AlphaStatus == EstimateStatus.Guarded),
        Unconverged = runs.Count(run => run.Failure is null && !run.Converged),
        Error = new(runs.Select(run => run.Error)),
        Alpha = new(runs.Select(run => run.Alpha)),
        Steps = new(runs.Select(run => (double?)run.Iterations)),
        Misfit = new(runs.Select(run => run.Misfit)),
        InferredSigma = new(runs.Select(run => run.InferredSigma)),
        Example = runs is [{ Model: double[] model }, ..] ? new(Plan.SpaceOf(which, cancellation), model, runs[0].Error) : null,
    };

    private Finding[] RaiseFindings()
    {
        using var log = new FindingLog();
        if (Failures is [RunRecord first, ..])
        {
            StudyCase which = Plan.Cases[first.Key.Case];
            string place = string.Join(", ", which.Labels.Append(Invariant($"draw {which.Plan.Noise.Draw + first.Key.Draw}")));
            Finding.Raise(
                "runs-failed",
                Invariant($"{Failures.Length} of {Records.Length} runs failed and are left out of the figures; ")
                + $"runs.csv says why. The first ({place}): {first.Failure}");
        }

        int unconverged = Cases.Sum(each => each.Unconverged);
        if (unconverged > 0)
        {
            Finding.Raise(
                "runs-not-converged",
                Invariant($"{unconverged} of {Records.Length} runs stopped before they converged. They count in the figures."));
        }

        int onEdge = Records.Count(record => record.AlphaStatus == EstimateStatus.OnEdge);
        if (onEdge > 0)
        {
            Finding.Raise(
                "runs-alpha-on-edge",
                Invariant($"In {onEdge} of {Records.Length} runs α lay on the edge of its range, and was no true optimum. ")
                + "They count in the figures; runs.csv says which.");
        }

        IEnumerable<string> guarded = Plan.Cases.Zip(Cases)
            .GroupBy(pair => pair.First.Estimator, pair => pair.Second)
            .Where(rule => rule.Any(each => each.Guarded > 0))
            .Select(rule => Invariant($"{rule.Sum(each => each.Guarded)} of {rule.Sum(each => each.Runs)} runs of {rule.Key}"));
        if (guarded.Any())
        {
            Finding.Raise("runs-guarded", $"The guard, and not the rule, chose α in {string.Join(", ", guarded)}. "
                + "Estimator:Guard=false compares the rules as they are.");
        }

        if (Plan.Options.Draws > 1 && Records.Any(record => record.IsField))
        {
            Finding.Raise("unused-draws", "Study:Draws has no effect on field data, which are solved once.");
        }

        Array.ForEach([.. Records.SelectMany(record => record.Findings ?? [])], FindingLog.PassOn);
        return log.ToArray();
    }
}
