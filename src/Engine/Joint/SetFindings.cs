namespace Chi2Plugins.Engine;

/// <summary>Passes on the findings of several data sets, each under the name of its set. What they have in common is said once.</summary>
internal sealed class SetFindings
{
    private readonly HashSet<string> said = [];

    public void PassOn(string set, IEnumerable<Finding> findings)
    {
        foreach (Finding finding in findings.Where(finding => said.Add(finding.Message)))
        {
            (finding with { Message = $"{set}: {finding.Message}" }).PassOn();
        }
    }

    /// <summary>Does some work on one set, whose findings and whose error then name it. A set that is alone has no name.</summary>
    public T For<T>(string? set, Func<T> work)
    {
        if (set is null)
        {
            return work();
        }

        try
        {
            using var log = new FindingLog(finding => PassOn(set, [finding]));
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{set}: {error.Message}", error);
        }
    }
}
