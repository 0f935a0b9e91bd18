namespace Chi2Plugins;

/// <summary>A plugin's notes on its own work. They are no part of the results; for a doubt, raise a <see cref="Finding"/>.</summary>
public static class PluginLog
{
    internal static AsyncLocal<Action<string>?> Listener { get; } = new();

    /// <summary>Writes a line to the command's standard error, or to the service's log under its job. Any thread may call it.</summary>
    public static void Write(string message) => Listener.Value?.Invoke(message);
}
