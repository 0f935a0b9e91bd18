namespace Chi2Plugins.Solver;

/// <summary>
/// Records the findings of one pass and hands them on at once. Plugins are called in every step, so only the first of each code counts.
/// </summary>
internal sealed class SolverFindings : IDisposable
{
    private readonly List<Finding> findings;
    private readonly IDisposable listening;

    /// <param name="earlier">What has been raised already.</param>
    public SolverFindings(IEnumerable<Finding> earlier)
    {
        findings = [.. earlier];
        listening = Finding.Listen(Add);
    }

    public IReadOnlyList<Finding> Findings => findings;

    public void Dispose() => listening.Dispose();

    private void Add(Finding finding)
    {
        lock (findings)
        {
            if (!findings.Exists(earlier => earlier.Code == finding.Code))
            {
                findings.Add(finding);
                finding.PassOn();
            }
        }
    }
}
