using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>Puts short questions to the plugins. Even creating one runs its code, so they are answered where jobs run.</summary>
internal sealed class Inquirer(Chi2ServiceOptions options, Executor executor) : IDisposable
{
    private static readonly Job Nobody = new("", "inquiry", "", null, 0, default);

    /// <summary>A preview may take as much memory as a job, and must not keep the other questions waiting.</summary>
    private readonly SemaphoreSlim previews = new(1), others = new(4);

    public int MostSeconds { get; } = Math.Clamp(options.MaxJobSeconds, 10, 60);

    public static JobOrder Order(Errand errand, Settings settings) => new(errand, Nobody, [.. settings]);

    /// <summary>What a job would read.</summary>
    public async Task<PreviewView> Preview(Settings settings, CancellationToken left)
    {
        try
        {
            return (await Ask(Order(Errand.Preview, settings), _ => { }, left)).Preview!;
        }
        catch (TimeoutException)
        {
            throw new InputException("The files take too long to read for a preview. The job can be submitted all the same.");
        }
    }

    /// <param name="order">The question.</param>
    /// <param name="progress">Hears how far the answer is.</param>
    /// <param name="left">Says that nobody waits for the answer any more.</param>
    /// <exception cref="InputException">The settings or a plugin are at fault.</exception>
    /// <exception cref="TimeoutException">No answer came in <see cref="MostSeconds"/>.</exception>
    public async Task<JobOutcome> Ask(JobOrder order, Action<string> progress, CancellationToken left)
    {
        SemaphoreSlim turn = order.Errand == Errand.Preview ? previews : others;
        using var stop = new CancellationTokenSource();
        await turn.WaitAsync(left);
        try
        {
            return await executor.Start(order, progress, stop.Token).WaitAsync(TimeSpan.FromSeconds(MostSeconds), left);
        }
        catch (JobKilledException error)
        {
            // That is no fault of the question, which can be put again.
            throw new IOException(error.Message, error);
        }
        catch (Exception error) when (error is not (InputException or TimeoutException or OperationCanceledException or IOException))
        {
            throw new InputException(RunRecord.Describe(error), error);
        }
        finally
        {
            await stop.CancelAsync();
            turn.Release();
        }
    }

    public void Dispose()
    {
        previews.Dispose();
        others.Dispose();
    }
}
