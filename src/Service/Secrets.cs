using System.Text.RegularExpressions;

namespace Chi2Plugins.Service;

/// <summary>Keeps passwords out of messages, and out of jobs' processes.</summary>
internal static partial class Secrets
{
    /// <summary>A text without the passwords of any URI or connection string in it.</summary>
    public static string Hide(string text) => Password().Replace(text, "***");

    /// <summary>Whether an environment variable is the service's alone.</summary>
    public static bool IsVariable(string name) =>
        name.StartsWith("CHI2_Service", StringComparison.OrdinalIgnoreCase) || name is "PGPASSWORD" or "NOTIFY_SOCKET";

    [GeneratedRegex("""(?<=://[^:/\s]*:)\S+(?=@)|(?<=\b(password|pwd|psw)\s*=\s*)("[^"]*"|'[^']*'|[^;\s]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
