namespace Chi2Plugins.Engine;

/// <summary>The keys that any of several data sets or cases have bound. A key that one ignores is in order if another uses it.</summary>
internal sealed class UsedKeys(IEnumerable<KeyValuePair<string, object?>> bound)
{
    private readonly HashSet<string> keys = new(bound.Select(pair => pair.Key), StringComparer.OrdinalIgnoreCase);

    /// <summary>Says that a key has no effect, in a sentence that goes on with <paramref name="rest"/>.</summary>
    public static void RaiseUnused(string key, string rest) =>
        new Finding("unused-option", $"{key} has no effect{rest}") { UnusedKey = key }.PassOn();

    /// <summary>Some findings, less those about a key that has an effect elsewhere.</summary>
    public IEnumerable<Finding> Standing(IEnumerable<Finding> findings) =>
        findings.Where(finding => finding.UnusedKey is not string key || !keys.Contains(key));
}
