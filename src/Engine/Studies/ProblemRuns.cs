using System.Diagnostics;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The runs that share one problem and its factorizations, which live as long as this object.</summary>
internal sealed class ProblemRuns
{
    private readonly StudyPlan plan;
    private readonly CancellationToken cancellation;
    private readonly Lazy<ProblemDefinition> problem;
    private readonly Dictionary<int, Lazy<PreparedInversion>> cases;

    public ProblemRuns(StudyPlan plan, RunKey[] runs, CancellationToken cancellation)
    {
        this.plan = plan;
        this.cancellation = cancellation;
        Waiting = new(runs);
        var cache = new FactorCache();
        problem = new(() => plan.Load(plan.Cases[runs[0].Case], cancellation));
        cases = runs.Select(run => run.Case).Distinct().ToDictionary(index => index, index => new Lazy<PreparedInversion>(() =>
        {
            PreparedInversion prepared = PrepareSilently(plan.Cases[index], problem.Value);
            Finding[] findings = plan.Standing(prepared.Findings);
            Array.ForEach(findings, FindingLog.PassOn);
            return prepared with { Findings = findings, Cache = cache, Interprets = false };
        }));
    }

    /// <summary>The runs that no thread has taken.</summary>
    public Queue<RunKey> Waiting { get; }

    /// <summary>Makes a run; null for a later draw on field data, which would only repeat the first.</summary>
    public RunRecord? Solve(RunKey run)
    {
        bool isField = false;
        try
        {
            isField = problem.Value.Synthetic is null;
            if (isField && run.Draw > 0)
            {
                return null;
            }

            PreparedInversion prepared = cases[run.Case].Value;

            // What the solver finds in one draw shows in the study's counts.
            using IDisposable silence = FindingLog.Silence();
            int draw = prepared.Plan.Noise.Draw + run.Draw;
            long start = Stopwatch.GetTimestamp();
            InversionResult result =
                plan.Cases[run.Case].IsYardstick ? BestAlpha.Solve(prepared, draw, cancellation) : prepared.Solve(draw, null, cancellation);
            double seconds = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 6);
            return RunRecord.Of(run, result, plan.Examples.Contains(run.Case)) with { IsField = isField, Seconds = seconds };
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return RunRecord.Of(run, error) with { IsField = isField };
        }
    }

    private static PreparedInversion PrepareSilently(StudyCase which, ProblemDefinition problem)
    {
        using IDisposable silence = FindingLog.Silence();
        return which.Plan.Prepare(problem);
    }
}
