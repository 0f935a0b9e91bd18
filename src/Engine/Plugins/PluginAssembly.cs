using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using System.Security.Cryptography;

namespace Chi2Plugins.Engine;

/// <summary>One plugin DLL with its own load context and MEF container, both made on first use.</summary>
internal sealed class PluginAssembly
{
    /// <summary>The plugins that this thread is in the middle of composing, each of which imports the next.</summary>
    [ThreadStatic]
    private static List<PluginEntry>? composing;

    private readonly PluginCatalog catalog;
    private readonly List<(PluginEntry Importer, PluginEntry Imported)> imports = [];
    private readonly Lazy<Assembly> assembly;
    private readonly Lazy<CompositionHost> container;
    private readonly Lazy<string> hash;
    private PluginLoadContext? context;

    public PluginAssembly(string path, bool collectible, PluginCatalog catalog)
    {
        (Path, this.catalog) = (path, catalog);
        assembly = new(() => (context = new(path, collectible)).LoadPlugin());
        container = new(() =>
            new ContainerConfiguration().WithAssembly(assembly.Value).WithProvider(new HostExports(catalog)).CreateContainer());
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
    public static void WarmUp() => Task.Run(() =>
        PluginContract.Compose<Rehearsal>(new ContainerConfiguration().WithPart<Rehearsal>().CreateContainer(), nameof(Rehearsal)));

    /// <summary>The plugins that one of this library's was given when it was created.</summary>
    public PluginEntry[] ImportsOf(PluginEntry entry)
    {
        lock (imports)
        {
            return imports.Count == 0 ? [] : [.. imports.Where(pair => pair.Importer == entry).Select(pair => pair.Imported)];
        }
    }

    /// <summary>A new instance, with new instances of the plugins that it imports.</summary>
    public object Create(PluginEntry entry)
    {
        List<PluginEntry> importers = composing ??= [];
        if (importers.Contains(entry))
        {
            IEnumerable<string> cycle = importers.SkipWhile(each => each != entry).Append(entry).Select(each => each.Title);
            throw new InputException($"The imports form a cycle: {string.Join(" → ", cycle)}. Remove one, or import it as Lazy<T>.");
        }

        if (importers is [.., PluginEntry importer])
        {
            importer.Assembly.NoteImport(importer, entry);
        }

        importers.Add(entry);
        try
        {
            return Compose(entry);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw entry.FailedToLoad(ReasonFor(error), error);
        }
        finally
        {
            importers.Remove(entry);
        }
    }

    private static string ReasonFor(Exception error) => error switch
    {
        InputException => error.Message,
        FileNotFoundException or FileLoadException => $"Its types cannot be loaded: {error.Message}",
        CompositionFailedException or BadImageFormatException or TypeLoadException => $"It cannot be composed: {error.Message}",
        _ => $"Its constructor threw {error.GetBaseException().GetType().Name}: {error.GetBaseException().Message}",
    };

    private void NoteImport(PluginEntry importer, PluginEntry imported)
    {
        lock (imports)
        {
            if (!imports.Contains((importer, imported)))
            {
                imports.Add((importer, imported));
            }
        }
    }

    private object Compose(PluginEntry entry)
    {
        try
        {
            return PluginContract.Of(entry.Kind).Create(container.Value, entry.Name);
        }
        catch (Exception error) when (error is CompositionFailedException or ReflectionTypeLoadException)
        {
            // MEF gives up on a whole library for one bad class. Alone with the shared parts, this one shows whether it is that class.
            Type[] types = (error as ReflectionTypeLoadException)?.Types.OfType<Type>().ToArray() ?? assembly.Value.GetTypes();
            return ComposeAlone(entry, shared: types.Where(type => PluginBlame.TitleOf(type) is null));
        }
    }

    private object ComposeAlone(PluginEntry entry, IEnumerable<Type> shared)
    {
        var exports = new HostExports(catalog);
        try
        {
            ContainerConfiguration parts = new ContainerConfiguration().WithParts(shared.Prepend(TypeOf(entry)).Distinct());
            return PluginContract.Of(entry.Kind).Create(parts.WithProvider(exports).CreateContainer(), entry.Name);
        }
        catch (CompositionFailedException error) when (exports.Explain(error) is string reason)
        {
            throw new InputException(reason, error);
        }
    }

    [Export, ExportMetadata(nameof(PluginContract.PluginMetadata.Name), nameof(Rehearsal))]
    internal sealed class Rehearsal;
}
