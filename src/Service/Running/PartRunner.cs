using System.Data.Common;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>
/// Sees one part of a job through: counts its attempts, watches its time and whether it is still wanted, and records how it ended.
/// </summary>
internal sealed class PartRunner(Chi2ServiceOptions options, JobStore store, JobWork work, Results results, Telemetry telemetry)
    : IDisposable
{
    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(0.3), Grace = TimeSpan.FromSeconds(1);
    private readonly SemaphoreSlim door = new(1), seats = new(options.Concurrency);

    /// <exception cref="OperationCanceledException">The service is stopping, and the part must be run again.</exception>
    public async Task Run(Part part, CancellationToken stopping)
    {
        if (store.Find(part.Token) is not { IsActive: true } job || store.Attempts(part) is not int attempts)
        {
            return;
        }

        if (attempts >= options.MaxAttempts)
        {
            Fail(job, $"The job was running each of {attempts} times that its worker died, and was given up. Try it with `chi2 run`.");
            return;
        }

        // A part that was running when a worker died runs alone, so that the next death is not counted against the innocent.
        int wanted = attempts > 0 ? options.Concurrency : 1;
        await TakeSeats(wanted, stopping);
        try
        {
            store.CountAttempt(part, 1);
            telemetry.Started(job.Id, part.Number, attempts + 1);
            await Attempt(job, part, stopping);
        }
        catch (Exception error) when (error is DbException || stopping.IsCancellationRequested)
        {
            store.CountAttempt(part, -1);
            throw;
        }
        catch (Exception error)
        {
            Fail(job, work.Localize(RunRecord.Describe(error), job));
        }
        finally
        {
            seats.Release(wanted);
        }
    }

    public void Dispose()
    {
        door.Dispose();
        seats.Dispose();
    }

    private async Task TakeSeats(int count, CancellationToken stopping)
    {
        await door.WaitAsync(stopping);
        try
        {
            for (int seat = 0; seat < count; seat++)
            {
                await seats.WaitAsync(stopping);
            }
        }
        finally
        {
            door.Release();
        }
    }

    private async Task Attempt(Job job, Part part, CancellationToken stopping)
    {
        if (part.Number > 0)
        {
            if (await Watch(job, (_, cancellation) => work.MakeShare(job, part.Number, cancellation), stopping) is Share share)
            {
                store.Keep(part, share);
            }
        }
        else if (await Watch(job, (progress, cancellation) => work.MakeResults(job, progress, cancellation), stopping) is { } made
            && results.Publish(job, made))
        {
            telemetry.Finished(job, JobStatus.Done, null);
        }
    }

    /// <summary>
    /// Runs work on a thread of its own; null if the job is no longer wanted. Work that ignores its cancellation is left behind.
    /// </summary>
    private async Task<T?> Watch<T>(Job job, Func<Action<string>, CancellationToken, T> make, CancellationToken stopping)
        where T : class
    {
        using var stop = new CancellationTokenSource();
        (CancellationToken cancellation, DateTime deadline) = (stop.Token, DateTime.UtcNow.AddSeconds(options.MaxJobSeconds));
        string? progress = null;
        Task<T>? running = null;
        try
        {
            while (store.Report(job, progress))
            {
                running ??= Task.Factory.StartNew(
                    () => make(text => progress = text, cancellation), cancellation, TaskCreationOptions.LongRunning,
                    TaskScheduler.Default);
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

    private void Fail(Job job, string message)
    {
        if (store.Finish(job, JobStatus.Failed, message))
        {
            telemetry.Finished(job, JobStatus.Failed, message);
        }
    }
}
