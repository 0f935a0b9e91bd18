using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>Reads jobs without running them, one at a time and under the limits of a job.</summary>
internal sealed class Previewer(Executor executor) : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(1);
    private readonly SemaphoreSlim turn = new(1);

    /// <param name="submission">The job.</param>
    /// <param name="files">The folder with its files.</param>
    /// <param name="left">Says that nobody waits for the answer any more.</param>
    public async Task<PreviewView> Read(Submission submission, string files, CancellationToken left)
    {
        var order = new JobOrder(new Job("", "preview", "", null, 0, default), JobOrder.Preview, submission.Settings.Pack(), files);
        using var stop = new CancellationTokenSource();
        await turn.WaitAsync(left);
        try
        {
            return (await executor.Start(order, _ => { }, stop.Token).WaitAsync(Longest, left)).Preview!;
        }
        catch (Exception error) when (error is not (OperationCanceledException or IOException))
        {
            throw new InputException(error is TimeoutException
                ? "The files take too long to read for a preview. The job can be submitted all the same."
                : RunRecord.Describe(error));
        }
        finally
        {
            await stop.CancelAsync();
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();
}
