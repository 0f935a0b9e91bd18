using System.Diagnostics;

namespace Chi2Plugins.Engine;

/// <summary>Checks that results are the same again, from a new instance, and while other calls go on.</summary>
internal static class Determinism
{
    public const string SharedState = "Results differ when calls overlap, as they do in a study. Keep working arrays local to each call.";

    private const int ThreadCount = 4, FewestCalls = 8;

    /// <summary>Long enough for the threads to be interrupted many times, even on one core.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(0.2);

    /// <param name="create">Makes an instance.</param>
    /// <param name="trials">Different uses of one.</param>
    public static Clause Of<T>(Func<T> create, IReadOnlyList<Func<T, double[]>> trials) => new("determinism", () =>
    {
        T shared = create();
        double[][] expected = [.. trials.Select(trial => trial(create()))];
        bool Differs(int call) => !trials[call % trials.Count](shared).AsSpan().SequenceEqual(expected[call % trials.Count]);
        return Enumerable.Range(0, 2 * trials.Count).Any(Differs)
            ? "The same input gave different results. Seed any random numbers, and keep no state between calls."
            : DiffersInCompany(Differs) ? SharedState
            : null;
    });

    /// <summary>
    /// Threads of its own start together, and none stops before all have made their calls. A crash counts as a difference.
    /// </summary>
    private static bool DiffersInCompany(Predicate<int> differs)
    {
        using var start = new Barrier(ThreadCount);
        (int unfinished, bool hasDiffered) = (ThreadCount, false);
        void Call(int first)
        {
            start.SignalAndWait();
            long since = Stopwatch.GetTimestamp();
            for (int count = 0; !Volatile.Read(ref hasDiffered) && (unfinished > 0 || Stopwatch.GetElapsedTime(since) < Overlap); count++)
            {
                try
                {
                    Interlocked.CompareExchange(ref hasDiffered, differs(first + count), false);
                }
                catch (Exception)
                {
                    Volatile.Write(ref hasDiffered, true);
                }

                Interlocked.Add(ref unfinished, count == FewestCalls ? -1 : 0);
            }
        }

        Thread[] threads = [.. Enumerable.Range(0, ThreadCount).Select(first => new Thread(() => Call(first)) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        return hasDiffered;
    }
}
