using Microsoft.Extensions.Hosting;

namespace Chi2Plugins.Service;

/// <summary>
/// Work that is repeated for as long as the service runs. A failure, as when the database is away, is logged and outlived.
/// </summary>
internal abstract class PeriodicTask(TimeSpan period, Telemetry telemetry) : BackgroundService
{
    private readonly SemaphoreSlim alarm = new(0);
    private string? lastFailure;

    protected Telemetry Telemetry => telemetry;

    /// <summary>Starts the next round now.</summary>
    public void Wake() => alarm.Release();

    public override void Dispose()
    {
        alarm.Dispose();
        base.Dispose();
    }

    protected abstract Task Round(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await Round(stoppingToken);
                lastFailure = null;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (error.Message != lastFailure)
                {
                    telemetry.Stumbled(GetType().Name, (lastFailure = error.Message).Printable());
                }
            }

            for (TimeSpan wait = period; await alarm.WaitAsync(wait, stoppingToken); wait = TimeSpan.Zero)
            {
            }
        }
    }
}
