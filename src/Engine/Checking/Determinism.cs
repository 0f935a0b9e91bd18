using System.Diagnostics;

namespace Chi2Plugins.Engine;

/// <summary>Checks that results are the same again, from a new instance, and while other calls go on.</summary>
internal static class Determinism
{
    public const string SharedState = "Results differ when calls overlap, as they do in a study. Keep working arrays local to each call.";

    private const int ThreadCount = 4;

    /// <summary>Long enough for the threads to be interrupted many times, even on one core.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(0.2);

    /// <param name="create">Makes an instance.</param>
    /// <param name="trials">Different uses of one.</param>
    /// <param name="fewestCalls">How many calls each thread makes at the least.</param>
    public static Clause Of<T>(Func<T> create, IReadOnlyList<Func<T, double[]>> trials, int fewestCalls = 9) => new("determinism", () =>
    {
        T shared = create();
        double[][] expected = [.. trials.Select(trial => trial(create()))];
        bool Differs(int call)
        {
            int trial = call % trials.Count;
            return !trials[trial](shared).AsSpan().SequenceEqual(expected[trial]);
        }

        if (Enumerable.Range(0, 2 * trials.Count).Any(Differs))
        {
            return "The same input gave different results. Seed any random numbers, and keep no state between calls.";
        }

        return DiffersConcurrently(Differs, fewestCalls) ? SharedState : null;
    });

    /// <summary>Makes calls on several threads, which start together. None stops before all have made their fewest calls.</summary>
    private static bool DiffersConcurrently(Predicate<int> differs, int fewestCalls)
    {
        using var start = new Barrier(ThreadCount);
        using var unfinished = new CountdownEvent(ThreadCount);
        bool hasDiffered = false;
        void Call(int first)
        {
            start.SignalAndWait();
            long since = Stopwatch.GetTimestamp();
            bool IsEnough() => unfinished.IsSet && Stopwatch.GetElapsedTime(since) >= Overlap;
            for (int count = 0; !Volatile.Read(ref hasDiffered) && !IsEnough(); count++)
            {
                if (DiffersOrThrows(differs, first + count))
                {
                    Volatile.Write(ref hasDiffered, true);
                }

                if (count + 1 == fewestCalls)
                {
                    unfinished.Signal();
                }
            }
        }

        Thread[] threads = [.. Enumerable.Range(0, ThreadCount).Select(first => new Thread(() => Call(first)) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        return hasDiffered;
    }

    private static bool DiffersOrThrows(Predicate<int> differs, int call)
    {
        try
        {
            return differs(call);
        }
        catch (Exception)
        {
            return true;
        }
    }
}
