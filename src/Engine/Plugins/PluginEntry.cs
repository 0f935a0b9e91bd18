namespace Chi2Plugins.Engine;

internal enum PluginKind
{
    Problem,
    Stabilizer,
    Estimator,
    Misfit,
    Solver,
    Stage,
    Interpreter,
    Reader,
}

/// <summary>A plugin as its assembly's metadata describes it. Nothing is loaded until it is created.</summary>
internal sealed record PluginEntry(
    PluginKind Kind, string Name, string Description, string Version, bool IsRecognizable, PluginAssembly Assembly)
{
    /// <summary>The metadata token of its class.</summary>
    public int Token { get; init; }

    /// <summary>Such as "estimator 'gcv'".</summary>
    public string Title => $"{OptionValue.Format(Kind)} '{Name}'";

    /// <summary>The section of its options. Many interpreters or stages serve at once, so each has one of its own.</summary>
    public string Section => Kind is PluginKind.Interpreter or PluginKind.Stage ? $"{Kind}:{Name}" : $"{Kind}";

    /// <summary>A new instance, with its options at their defaults.</summary>
    /// <exception cref="InputException">The plugin cannot be loaded.</exception>
    public object Create() => Assembly.Create(this);

    public InputException FailedToLoad(string reason, Exception? cause = null) => new($"The {Title} failed to load. {reason}", cause);

    public static List<Option> OptionsOf(object plugin) => Option.Of(OptionsObject(plugin));

    public static object? OptionsObject(object plugin) => (plugin as IConfigurable<object>)?.Options;
}

/// <summary>A file that should have given plugins and did not.</summary>
/// <param name="Path">The file or folder.</param>
/// <param name="Reason">The cause and the mend.</param>
internal sealed record PluginFailure(string Path, string Reason)
{
    /// <summary>The earlier plugin that has the name of one in this file, if that is the cause.</summary>
    public PluginEntry? ShadowedBy { get; init; }
}
