using System.Collections.Concurrent;

namespace Chi2Plugins.Formats;

/// <summary>Lets the problems that each glance at a file, and the one that then loads it, share one reading of it.</summary>
internal sealed class ReadOnce : IDisposable
{
    private static readonly AsyncLocal<ReadOnce?> Current = new();
    private readonly ConcurrentDictionary<object, (object Value, Finding[] Findings)> kept = new();

    /// <summary>Keeps what the calling code reads until it is disposed.</summary>
    public ReadOnce() => Current.Value = this;

    /// <summary>What was read under a key, with its findings raised again; or else a new reading.</summary>
    public static T Get<T>(object key, Func<T> read)
        where T : notnull
    {
        if (Current.Value is not ReadOnce scope)
        {
            return read();
        }

        (object value, Finding[] findings) = scope.kept.GetOrAdd(key, _ =>
        {
            ConcurrentQueue<Finding> raised = [];
            using IDisposable listening = Finding.Listen(raised.Enqueue);
            return (read(), [.. raised]);
        });
        Array.ForEach(findings, finding => Finding.Raise(finding.Code, finding.Message));
        return (T)value;
    }

    public void Dispose()
    {
        Current.Value = null;
        kept.Clear();
    }
}
