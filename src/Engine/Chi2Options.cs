namespace Chi2Plugins.Engine;

/// <summary>How the engine is set up in an application.</summary>
public sealed class Chi2Options
{
    /// <summary>
    /// Where plugins are found: DLLs, plugins' folders, or folders of both. It starts with the <c>plugins</c> folder beside the
    /// application. Where two plugins share a name, the earlier one counts.
    /// </summary>
    public IList<string> PluginDirectories { get; } = [Path.Combine(AppContext.BaseDirectory, "plugins")];
}
