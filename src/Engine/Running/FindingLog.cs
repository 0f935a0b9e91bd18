using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Keeps the findings that the calling code raises until it is disposed. A message that comes again counts once.</summary>
internal sealed class FindingLog : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<Finding> findings = [];
    private readonly HashSet<string> messages = [];
    private readonly Action<Finding> passOn;
    private readonly IDisposable listening;

    /// <summary>Starts a log that passes each new finding on to whoever listened before.</summary>
    public FindingLog()
        : this(PassOn)
    {
    }

    /// <param name="passOn">Told of each new finding, by one thread at a time.</param>
    public FindingLog(Action<Finding> passOn)
    {
        this.passOn = passOn;
        listening = Finding.Listen(Add);
    }

    /// <summary>Drops the findings that the calling code raises, until the result is disposed.</summary>
    public static IDisposable Silence() => Finding.Listen(_ => { });

    public static void PassOn(Finding finding) => finding.PassOn();

    /// <summary>Does some work and keeps its findings back, unless it fails, which they may explain.</summary>
    public static (T Value, Finding[] Findings) Hold<T>(Func<T> work)
    {
        var log = new FindingLog(_ => { });
        try
        {
            using (log)
            {
                return (work(), log.ToArray());
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Array.ForEach(log.ToArray(), PassOn);
            throw;
        }
    }

    public static string[] Messages(IEnumerable<Finding> findings) => [.. findings.Select(finding => finding.Message)];

    public static JsonArray ToJson(IEnumerable<Finding> findings) =>
        new([.. findings.Select(finding => new JsonObject { ["code"] = finding.Code, ["message"] = finding.Message })]);

    /// <summary>The findings of earlier parts of the work, and then those of this log.</summary>
    public Finding[] After(IEnumerable<Finding> earlier)
    {
        lock (gate)
        {
            return [.. earlier.Concat(findings).DistinctBy(finding => finding.Message)];
        }
    }

    public Finding[] ToArray() => After([]);

    public void Dispose() => listening.Dispose();

    private void Add(Finding finding)
    {
        lock (gate)
        {
            if (messages.Add(finding.Message))
            {
                findings.Add(finding);
                passOn(finding);
            }
        }
    }
}
