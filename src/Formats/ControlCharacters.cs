namespace Chi2Plugins.Formats;

/// <summary>Keeps the control characters in a user's text out of messages, logs and terminals.</summary>
internal static class ControlCharacters
{
    public static string Replace(string text, char substitute) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? substitute : letter));
}
