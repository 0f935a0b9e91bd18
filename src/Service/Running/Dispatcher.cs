using System.Globalization;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using Quartz;
using Quartz.Extensibility;

namespace Chi2Plugins.Service;

/// <summary>
/// Owns the Quartz scheduler, and sees to it that every part that can run is in it. So no crash between the two stores loses a job.
/// </summary>
internal sealed class Dispatcher(
    Chi2ServiceOptions options, DataFolder folder, Database database, JobStore store, PartRunner runner, ILoggerFactory loggers,
    Telemetry telemetry)
    : PeriodicTask(TimeSpan.FromSeconds(1), telemetry), IJobFactory
{
    private static readonly TimeSpan Recheck = TimeSpan.FromSeconds(10);
    private Dictionary<Part, DateTime> scheduled = [];
    private StandaloneSchedulerFactory? factory;
    private IScheduler? scheduler;

    public bool IsRunning => scheduler?.Status == SchedulerStatus.Running;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        using (database.Exclusive())
        {
            factory = QuartzSchedulerBuilder.Create(Configure).Build();
            scheduler = await factory.GetScheduler(cancellationToken);
            await scheduler.Start(cancellationToken);
        }

        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (Interlocked.Exchange(ref factory, null) is StandaloneSchedulerFactory owner)
        {
            await (scheduler?.Shutdown(waitForJobsToComplete: true, cancellationToken) ?? ValueTask.CompletedTask);
            await owner.DisposeAsync();
        }
    }

    ValueTask<JobScope> IJobFactory.CreateJob(TriggerFiredBundle bundle, IScheduler scheduler, CancellationToken cancellationToken) =>
        new(new JobScope(new PartJob(runner, Wake), null));

    ValueTask IJobFactory.ReturnJob(JobScope scope, CancellationToken cancellationToken) => ValueTask.CompletedTask;

    protected override async Task Round(CancellationToken stopping)
    {
        Dictionary<Part, DateTime> known = [];
        foreach (Part part in store.Ready())
        {
            known[part] = scheduled.TryGetValue(part, out DateTime when) && DateTime.UtcNow - when < Recheck
                ? when
                : await Schedule(part, stopping);
        }

        scheduled = known;
    }

    private async Task<DateTime> Schedule(Part part, CancellationToken stopping)
    {
        var key = new JobKey(part.Number.ToString(CultureInfo.InvariantCulture), part.Token);
        try
        {
            if (!await scheduler!.Exists(key, stopping))
            {
                await scheduler.ScheduleJob(
                    JobBuilder.Create<PartJob>().WithIdentity(key).RequestRecovery().Build(), TriggerBuilder.Create().StartNow().Build(),
                    cancellationToken: stopping);
            }
        }
        catch (ObjectAlreadyExistsException)
        {
            // Another worker came first.
        }

        return DateTime.UtcNow;
    }

    private void Configure(IQuartzBuilder quartz)
    {
        quartz.Services.AddSingleton(loggers).AddLogging();
        quartz.UseJobFactory(this).UseDefaultThreadPool(options.Concurrency).ConfigureScheduler(settings =>
        {
            settings.InstanceName = "chi2";
            settings.GenerateInstanceId = options.IsCluster;
            settings.IdleWaitTime = TimeSpan.FromSeconds(1);
            settings.ShutdownJobInterruption = ShutdownJobInterruption.Always;
        });
        quartz.UsePersistentStore(persistence =>
        {
            if (options.IsCluster)
            {
                persistence.UsePostgres(NpgsqlFactory.Instance, database.Postgres!).UseClustering(cluster =>
                    (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(8)));
            }
            else
            {
                persistence.UseSqlite(SqliteFactory.Instance, Database.SqliteAt(folder.Store("schedule.db")));
            }

            persistence.ProvisionSchema().ConfigureStore(settings =>
            {
                settings.StoreJobDataAsStrings = true;
                settings.RecoverFiringsCancelledByShutdown = true;
                settings.DbRetryInterval = TimeSpan.FromSeconds(2);

                // A job that has waited in the queue is not late.
                settings.MisfireThreshold = TimeSpan.FromDays(1);
            });
        });
    }
}

/// <summary>A part, as Quartz runs it. Job stores hold this type's name, so it must stay as it is.</summary>
internal sealed class PartJob(PartRunner runner, Action done) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        JobKey key = context.JobDetail.Key;
        await runner.Run(new Part(key.Group, int.Parse(key.Name, CultureInfo.InvariantCulture)), cancellationToken);
        done();
    }
}
