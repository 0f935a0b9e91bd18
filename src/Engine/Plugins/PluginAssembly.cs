using System.Composition;
using System.Composition.Hosting;
using System.Reflection;

namespace Chi2Plugins.Engine;

/// <summary>One plugin DLL with its own load context and MEF container, both made on first use.</summary>
internal sealed class PluginAssembly
{
    private readonly Lazy<CompositionHost> container;
    private PluginLoadContext? context;

    public PluginAssembly(string path, bool collectible)
    {
        Path = path;
        container = new(() => new ContainerConfiguration().WithAssembly((context = new(path, collectible)).LoadPlugin()).CreateContainer());
    }

    public string Path { get; }

    /// <summary>Lets a collectible assembly go, once nothing refers to it.</summary>
    public void Unload() => context?.Unload();

    public object Create(PluginEntry entry)
    {
        try
        {
            return entry.Kind switch
            {
                PluginKind.Problem => Create<IProblem>(entry.Name),
                PluginKind.Stabilizer => Create<IStabilizer>(entry.Name),
                PluginKind.Misfit => Create<IMisfit>(entry.Name),
                _ => Create<IEstimator>(entry.Name),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            string reason = error switch
            {
                InputException => error.Message,
                ReflectionTypeLoadException { LoaderExceptions: [Exception cause, ..] } => $"Its types cannot be loaded: {cause.Message}",
                CompositionFailedException or BadImageFormatException or TypeLoadException => $"It cannot be composed: {error.Message}",
                _ => $"Its constructor threw {error.GetBaseException().GetType().Name}: {error.GetBaseException().Message}",
            };
            throw new InputException($"The {entry.Title} failed to load. {reason}", error);
        }
    }

    private T Create<T>(string name) =>
        container.Value.GetExports<ExportFactory<T, PluginMetadata>>().First(export => export.Metadata.Name == name).CreateExport().Value;

    /// <summary>MEF's view of an export attribute.</summary>
    internal sealed class PluginMetadata
    {
        public string Name { get; set; } = "";
    }
}
