using System.Collections.Concurrent;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>
/// Sees one part of a job through: counts its attempts, watches its time and whether it is still wanted, and records how it ended.
/// </summary>
internal sealed class PartRunner(
    Chi2ServiceOptions options, JobStore store, JobFolders folders, Executor executor, Results results, Telemetry telemetry) : IDisposable
{
    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(0.3), Grace = TimeSpan.FromSeconds(1.5);
    private readonly ConcurrentDictionary<Part, Lazy<Task>> inHand = [];
    private readonly Seats seats = new(options.Concurrency);

    /// <summary>After an outage the scheduler may hand out a part that is still running here. The second call joins the first.</summary>
    /// <exception cref="OperationCanceledException">The service is stopping, and the part must be run again.</exception>
    public async Task Run(Part part, CancellationToken stopping)
    {
        Lazy<Task> run = inHand.GetOrAdd(part, new Lazy<Task>(() => RunOnce(part, stopping)));
        try
        {
            await run.Value;
        }
        finally
        {
            inHand.TryRemove(new(part, run));
        }
    }

    public void Dispose() => seats.Dispose();

    private async Task RunOnce(Part part, CancellationToken stopping)
    {
        var attempt = new Attempt(store, part, telemetry, stopping);
        if (await attempt.Patiently(() => store.Find(part.Token)) is not { IsActive: true } job
            || await attempt.CountDeaths(options.MaxAttempts) is not int deaths)
        {
            return;
        }

        if (deaths >= options.MaxAttempts)
        {
            await Fail(job, attempt, $"The job was running each of {deaths} times that its worker died, and was given up. "
                + "Try it with `chi2 run`.");
            return;
        }

        // A part that was running when a worker died runs alone, so that the next death is not counted against the innocent.
        int wanted = deaths > 0 ? options.Concurrency : 1;
        await seats.Take(wanted, stopping);
        try
        {
            await attempt.Begin();
            telemetry.Started(job.Id, part.Number, deaths + 1);
            await Work(job, part, attempt, stopping);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            attempt.Excuse();
            throw;
        }
        catch (JobKilledException error)
        {
            telemetry.Stumbled($"Job {job.Id}", error.Message);
        }
        catch (Exception error)
        {
            await Fail(job, attempt, folders.Localize(RunRecord.Describe(error), job));
        }
        finally
        {
            seats.Release(wanted);
        }
    }

    private async Task Work(Job job, Part part, Attempt attempt, CancellationToken stopping)
    {
        JobOutcome? outcome = await Watch(await attempt.Patiently(() => folders.Prepare(job, part.Number)), attempt, stopping);
        if (outcome?.Share is Share share)
        {
            await attempt.Patiently(() => store.Keep(part, share));
        }
        else if (outcome?.Workers is string[] workers)
        {
            (string Name, string Path)[] made = folders.Gather(job, workers);
            if (await attempt.Patiently(() => results.Publish(job, made)))
            {
                telemetry.Finished(job, JobStatus.Done, null);
            }
        }
    }

    /// <summary>Null if the job is no longer wanted. A thread that ignores its cancellation is left behind; a process is killed.</summary>
    private async Task<JobOutcome?> Watch(JobOrder order, Attempt attempt, CancellationToken stopping)
    {
        using var stop = new CancellationTokenSource();
        DateTime deadline = DateTime.UtcNow.AddSeconds(options.MaxJobSeconds);
        string? progress = null;
        Task<JobOutcome>? running = null;
        try
        {
            while (attempt.Report(order.Job, progress))
            {
                running ??= executor.Start(order, text => progress = text, stop.Token);
                if (await Task.WhenAny(running, Task.Delay(Pulse, stopping)) == running)
                {
                    return await running;
                }

                stopping.ThrowIfCancellationRequested();
                if (DateTime.UtcNow > deadline)
                {
                    throw new InputException($"The job ran for over {options.MaxJobSeconds} s and was stopped. Make it smaller, "
                        + "or raise Service:MaxJobSeconds.");
                }
            }

            return null;
        }
        finally
        {
            // The work gets a moment to close its journal, which the next attempt needs, and to free its memory for the next job.
            await stop.CancelAsync();
            await Task.WhenAny(running ?? Task.CompletedTask, Task.Delay(Grace, CancellationToken.None));
        }
    }

    private async Task Fail(Job job, Attempt attempt, string message)
    {
        if (await attempt.Patiently(() => store.Finish(job, JobStatus.Failed, message)))
        {
            telemetry.Finished(job, JobStatus.Failed, message);
        }
    }
}
