namespace Chi2Plugins.Service;

/// <summary>Carries out orders: each in a process of its own if there is a program for that, or else on a thread.</summary>
internal sealed class Executor(Chi2ServiceOptions options, DataFolder folder, LivePlugins plugins, Telemetry telemetry)
{
    private const int MostLogLines = 1000;

    public Task<JobOutcome> Start(JobOrder order, Action<string> progress, CancellationToken cancellation) => Task.Factory.StartNew(
        () => Run(order, progress, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private JobOutcome Run(JobOrder order, Action<string> progress, CancellationToken cancellation)
    {
        using LivePlugins.Lease lease =
            order.Errand == Errand.Work ? plugins.AcquireFor(order.Job, order.Settings()) : plugins.Acquire(order.Settings());
        order = order with { MaxMiB = options.MaxJobMiB, Plugins = lease.Version.Places };
        int lines = 0;
        void Log(string line)
        {
            if (Interlocked.Increment(ref lines) is <= MostLogLines and int count)
            {
                telemetry.Said(order.Job.Id, count < MostLogLines ? line.Printable() : "(The rest is left out.)");
            }
        }

        if (options.RunsPluginsItself)
        {
            PluginLog.Listener.Value = Log;
            return new JobWork(order, lease.Version.Catalog, progress, cancellation).Do();
        }

        using var process = new JobProcess(options.JobProgram, order, folder.NewScratch());
        return process.Run(progress, Log, cancellation);
    }
}
