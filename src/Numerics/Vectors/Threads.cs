using System.Runtime.ExceptionServices;

namespace Chi2Plugins.Numerics;

/// <summary>Shares work among the cores when there is enough of it.</summary>
internal static class Threads
{
    /// <summary>Below about this many arithmetic operations, waking a thread costs more than it saves.</summary>
    public const double WorkPerThread = 1e6;

    /// <summary>Calls <paramref name="body"/> with (part, parts) for each part.</summary>
    public static void Share(double work, Action<int, int> body)
    {
        int parts = (int)Math.Clamp(work / WorkPerThread, 1, Environment.ProcessorCount);
        if (parts == 1)
        {
            body(0, 1);
            return;
        }

        try
        {
            Parallel.For(0, parts, part => body(part, parts));
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    /// <summary>Calls <paramref name="body"/> for each index under <paramref name="count"/>, on whichever thread is free.</summary>
    public static void Each(int count, double work, Action<int> body)
    {
        int next = -1;
        Share(count > 1 ? work : 0, (_, _) =>
        {
            for (int index = Interlocked.Increment(ref next); index < count; index = Interlocked.Increment(ref next))
            {
                body(index);
            }
        });
    }

    /// <summary>Calls <paramref name="body"/> with (from, to) for ranges that together cover 0 to <paramref name="count"/>.</summary>
    public static void Split(int count, double work, Action<int, int> body) =>
        Share(work, (part, parts) => body((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts)));
}
