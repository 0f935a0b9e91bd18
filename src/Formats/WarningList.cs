namespace Chi2Plugins.Formats;

/// <summary>Serves the readers that take a list of warnings, whose callers pass the messages on themselves.</summary>
internal static class WarningList
{
    public const string Advice = "Leave out the list of warnings. The reader then raises findings, which have codes.";

    /// <summary>Reads with the message of each finding added to a list, in place of being raised.</summary>
    public static T Fill<T>(ICollection<string> warnings, Func<T> read)
    {
        using IDisposable listening = Finding.Listen(finding => warnings.Add(finding.Message));
        return read();
    }
}
