using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using System.Security.Cryptography;

namespace Chi2Plugins.Engine;

/// <summary>One plugin DLL with its own load context and MEF container, both made on first use.</summary>
internal sealed class PluginAssembly
{
    private readonly Lazy<Assembly> assembly;
    private readonly Lazy<CompositionHost> container;
    private readonly Lazy<string> hash;
    private PluginLoadContext? context;

    public PluginAssembly(string path, bool collectible)
    {
        Path = path;
        assembly = new(() => (context = new(path, collectible)).LoadPlugin());
        container = new(() => new ContainerConfiguration().WithAssembly(assembly.Value).CreateContainer());
        hash = new(() => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))));
    }

    /// <summary>The SHA-256 of the file.</summary>
    public string Hash => hash.Value;

    public string Path { get; }

    /// <summary>Lets a collectible assembly go, once nothing refers to it.</summary>
    public void Unload() => context?.Unload();

    /// <summary>A plugin's class. This loads its library, and runs none of its code.</summary>
    public Type TypeOf(PluginEntry entry) => assembly.Value.ManifestModule.ResolveType(entry.Token);

    /// <summary>Loads the library and its container on another thread. What goes wrong shows when a plugin is created.</summary>
    public void Preload() => Task.Run(() => container.Value);

    /// <summary>
    /// MEF takes a twentieth of a second to compile its first part. This spends that on another thread, on a part of our own.
    /// </summary>
    public static void WarmUp() =>
        Task.Run(() => CreateFrom<Rehearsal>(new ContainerConfiguration().WithPart<Rehearsal>().CreateContainer(), nameof(Rehearsal)));

    public object Create(PluginEntry entry)
    {
        try
        {
            return entry.Kind switch
            {
                PluginKind.Problem => Create<IProblem>(entry),
                PluginKind.Stabilizer => Create<IStabilizer>(entry),
                PluginKind.Misfit => Create<IMisfit>(entry),
                PluginKind.Solver => Create<ISolver>(entry),
                PluginKind.Stage => Create<IStage>(entry),
                PluginKind.Interpreter => Create<IInterpreter>(entry),
                _ => Create<IEstimator>(entry),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            string reason = error switch
            {
                InputException => error.Message,
                FileNotFoundException or FileLoadException => $"Its types cannot be loaded: {error.Message}",
                CompositionFailedException or BadImageFormatException or TypeLoadException => $"It cannot be composed: {error.Message}",
                _ => $"Its constructor threw {error.GetBaseException().GetType().Name}: {error.GetBaseException().Message}",
            };
            throw entry.FailedToLoad(reason, error);
        }
    }

    private static T CreateFrom<T>(CompositionHost parts, string name) =>
        parts.GetExports<ExportFactory<T, PluginMetadata>>().First(export => export.Metadata.Name == name).CreateExport().Value;

    private T Create<T>(PluginEntry entry)
    {
        try
        {
            return CreateFrom<T>(container.Value, entry.Name);
        }
        catch (Exception error) when (error is CompositionFailedException or ReflectionTypeLoadException)
        {
            // MEF gives up on a whole library for one bad class. Alone with the shared parts, this one shows whether it is that class.
            Type[] types = (error as ReflectionTypeLoadException)?.Types.OfType<Type>().ToArray() ?? assembly.Value.GetTypes();
            Type own = TypeOf(entry);
            IEnumerable<Type> shared = types.Where(type => PluginBlame.TitleOf(type) is null);
            return CreateFrom<T>(new ContainerConfiguration().WithParts([own, .. shared.Except([own])]).CreateContainer(), entry.Name);
        }
    }

    [Export, ExportMetadata(nameof(PluginMetadata.Name), nameof(Rehearsal))]
    internal sealed class Rehearsal;

    /// <summary>MEF's view of an export attribute.</summary>
    internal sealed class PluginMetadata
    {
        public string Name { get; set; } = "";
    }
}
