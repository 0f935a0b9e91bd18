using System.Data.Common;

namespace Chi2Plugins.Service;

/// <summary>One attempt's dealings with the job store, which outlast an outage.</summary>
/// <remarks>
/// An attempt is counted as a death when it begins, since a worker that dies cannot count. An outage makes a live worker look dead to
/// the others, so it takes its count back as soon as the store answers again.
/// </remarks>
internal sealed class Attempt(JobStore store, Part part, Telemetry telemetry, CancellationToken stopping)
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(0.3), TimeToTakeBack = TimeSpan.FromSeconds(2);
    private bool isCounted, wasCutOff;

    /// <summary>How many earlier attempts died; null if the part is done. A count that would end the job is read twice.</summary>
    public async Task<int?> CountDeaths(int most)
    {
        int? deaths = await Patiently(() => store.Attempts(part));
        await Task.Delay(deaths >= most ? TimeToTakeBack : TimeSpan.Zero, stopping);
        return deaths >= most ? await Patiently(() => store.Attempts(part)) : deaths;
    }

    public async Task Begin()
    {
        await Patiently(() => store.CountAttempt(part, 1));
        (isCounted, wasCutOff) = (true, false);
    }

    /// <summary>Takes the count back, since the attempt did not end in a death.</summary>
    public void Excuse()
    {
        if (isCounted)
        {
            store.CountAttempt(part, -1);
            isCounted = false;
        }
    }

    /// <summary>Says how far the work is, and returns whether it is still wanted. It goes on while the store is away.</summary>
    public bool Report(Job job, string? progress) => !Try(() => store.Report(job, progress), out bool isWanted) || isWanted;

    /// <summary>Repeats a use of the store until the store answers.</summary>
    public async Task<T> Patiently<T>(Func<T> use)
    {
        T? answer;
        while (!Try(use, out answer))
        {
            await Task.Delay(Retry, stopping);
        }

        return answer!;
    }

    private bool Try<T>(Func<T> use, out T? answer)
    {
        try
        {
            if (wasCutOff)
            {
                Excuse();
            }

            (answer, wasCutOff) = (use(), false);
            return true;
        }
        catch (DbException error)
        {
            if (!wasCutOff)
            {
                telemetry.Stumbled("A call to the job store", error.Message.Printable());
            }

            (answer, wasCutOff) = (default, true);
            return false;
        }
    }
}
