using System.Runtime.ExceptionServices;

namespace Chi2Plugins.Engine;

/// <summary>
/// Makes any share of a study's runs on several threads. A thread stays with one problem until its runs are all taken, then starts
/// the next, and at the end helps the others. So no more problems are in memory than there are threads.
/// </summary>
internal sealed class StudyRunner
{
    private readonly Lock gate = new();
    private readonly StudyPlan plan;
    private readonly Action<RunRecord?> finished;
    private readonly CancellationToken cancellation;

    /// <summary>The runs of each problem that no thread has begun.</summary>
    private readonly Queue<RunKey[]> unstarted;

    /// <summary>The problem that each thread works on.</summary>
    private readonly ProblemRuns?[] current;

    /// <summary>The first exception on any thread, which stops them all.</summary>
    private ExceptionDispatchInfo? fault;

    private StudyRunner(StudyPlan plan, IEnumerable<RunKey> runs, Action<RunRecord?> finished, CancellationToken cancellation)
    {
        this.plan = plan;
        this.finished = finished;
        this.cancellation = cancellation;
        unstarted = new(runs.GroupBy(run => plan.Cases[run.Case].ProblemKey).Select(problem => problem.ToArray()));
        int runCount = unstarted.Sum(problem => problem.Length);
        int threadCount = Math.Min(plan.Options.Threads ?? Environment.ProcessorCount, runCount);
        current = new ProblemRuns?[threadCount];
    }

    /// <param name="plan">The study.</param>
    /// <param name="runs">Some or all of <see cref="StudyPlan.Runs"/>.</param>
    /// <param name="finished">Told of each run, by one thread at a time: its record, or null if it was not needed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Run(StudyPlan plan, IEnumerable<RunKey> runs, Action<RunRecord?> finished, CancellationToken cancellation)
    {
        var runner = new StudyRunner(plan, runs, finished, cancellation);
        Task[] threads = [.. Enumerable.Range(0, runner.current.Length).Select(runner.Start)];
        Task.WaitAll(threads, CancellationToken.None);
        runner.fault?.Throw();
    }

    /// <summary>Threads of their own leave the pool free for the parallel loops within a factorization.</summary>
    private Task Start(int thread) =>
        Task.Factory.StartNew(() => Work(thread), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Work(int thread)
    {
        try
        {
            while (Take(thread) is RunKey run)
            {
                RunRecord? record = current[thread]!.Solve(run);
                lock (gate)
                {
                    finished(record);
                }
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    private RunKey? Take(int thread)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (gate)
        {
            if (current[thread] is not { Waiting.Count: > 0 })
            {
                current[thread] = NextProblem();
            }

            return fault is null ? current[thread]?.Waiting.Dequeue() : null;
        }
    }

    /// <summary>A problem that no thread has begun, or else the one with the most runs waiting; null if all runs are taken.</summary>
    private ProblemRuns? NextProblem()
    {
        if (unstarted.TryDequeue(out RunKey[]? runs))
        {
            return new ProblemRuns(plan, runs, cancellation);
        }

        return current.OfType<ProblemRuns>().Where(problem => problem.Waiting.Count > 0).MaxBy(problem => problem.Waiting.Count);
    }
}
