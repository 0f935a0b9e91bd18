namespace Chi2Plugins.Service;

/// <summary>Tells the inbox how its jobs ended, clears away what finished jobs leave, and expires old results.</summary>
internal sealed class Housekeeper(
    Chi2ServiceOptions options, DataFolder folder, Database database, JobStore store, Results results, LivePlugins plugins,
    Telemetry telemetry)
    : PeriodicTask(TimeSpan.FromSeconds(0.5), telemetry)
{
    /// <summary>The results may be many, so they are not searched for drafts in every round.</summary>
    private const int RoundsPerSweep = 10;

    private readonly HashSet<string> troubled = [];
    private long rounds;

    protected override Task Round(CancellationToken stopping)
    {
        bool HasEnded(string token) => store.Find(token) is not { IsActive: true };
        plugins.Release(HasEnded);
        foreach (DirectoryInfo work in Directory.CreateDirectory(folder.Jobs).GetDirectories().Where(work => HasEnded(work.Name)))
        {
            Disk.TryDelete(work.FullName);
        }

        ForEach(store.Undelivered(folder.Identity), Deliver);
        if (options.KeepDays is double days)
        {
            Expire(DateTimeOffset.UtcNow.AddDays(-days));
        }

        if (rounds++ % RoundsPerSweep == 0)
        {
            // Until a job is delivered, a worker that shares this folder may be fetching its results. The store is asked anew,
            // since the job may have ended during this round.
            results.ClearDrafts(token => HasEnded(token) && store.Undelivered(folder.Identity).TrueForAll(job => job.Token != token));
        }

        database.Shrink();
        return Task.CompletedTask;
    }

    /// <summary>Trouble with one job's files is reported, and holds up no other job.</summary>
    private void ForEach(List<Job> jobs, Action<Job> tend)
    {
        foreach (Job job in jobs)
        {
            try
            {
                tend(job);
                troubled.Remove(job.Token);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (troubled.Add(job.Token))
                {
                    Telemetry.Stumbled(nameof(Housekeeper), error.Message.Printable());
                }
            }
        }
    }

    private void Deliver(Job job)
    {
        string? failure = job.Status == JobStatus.Done ? null : job.Message ?? "The job was cancelled.";
        try
        {
            if (failure is null && options.IsCluster)
            {
                results.Fetch(job);
            }
        }
        catch (InputException error)
        {
            failure = $"{error.Message} They can still be fetched over HTTP.";
        }

        if (failure is not null)
        {
            // A worker may have died after it published and before it could say so.
            results.Withdraw(job);
            File.WriteAllText(folder.ErrorFile(job.Id), failure + "\n");
        }

        store.MarkDelivered(job);
    }

    private void Expire(DateTimeOffset cutoff)
    {
        ForEach(store.FinishedBefore(cutoff), job =>
        {
            results.Withdraw(job);
            store.Remove(job);
        });

        // In a cluster, another worker may have removed the job first.
        IEnumerable<DirectoryInfo> here = options.IsCluster ? folder.Provide(folder.Results).GetDirectories() : [];
        foreach (DirectoryInfo old in here.Where(each => each.LastWriteTimeUtc < cutoff))
        {
            if (Results.OwnerOf(old.FullName) is string token && store.Find(token) is null)
            {
                Disk.TryDelete(old.FullName);
            }
        }
    }
}
