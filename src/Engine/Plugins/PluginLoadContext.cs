using System.Reflection;
using System.Runtime.Loader;

namespace Chi2Plugins.Engine;

/// <summary>
/// Gives one plugin its own dependencies. The contracts always come from the host, as does whatever the plugin did not bring.
/// </summary>
internal sealed class PluginLoadContext(string path, bool collectible) : AssemblyLoadContext(Path.GetFileName(path), collectible)
{
    private static readonly string[] Shared =
    [
        "Chi2Plugins.Abstractions", "Chi2Plugins.Formats", "Chi2Plugins.Geophysics", "Chi2Plugins.Numerics",
        "System.Composition.AttributedModel",
    ];

    private readonly AssemblyDependencyResolver? resolver = File.Exists(Path.ChangeExtension(path, ".deps.json")) ? new(path) : null;

    /// <summary>Loads the plugin and all that it needs, so that a missing dependency shows now and not halfway through a run.</summary>
    public Assembly LoadPlugin()
    {
        Assembly plugin = LoadFromAssemblyPath(path);
        foreach (AssemblyName name in plugin.GetReferencedAssemblies())
        {
            try
            {
                LoadFromAssemblyName(name);
            }
            catch (Exception error) when (error is FileNotFoundException or FileLoadException)
            {
                throw new InputException(
                    $"It needs {name.Name} {name.Version}, which is missing. "
                    + "Put that DLL beside the plugin; `dotnet publish` gathers all of them.", error);
            }
        }

        return plugin;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string own = resolver?.ResolveAssemblyToPath(assemblyName)
            ?? Path.Combine(Path.GetDirectoryName(path)!, assemblyName.Name + ".dll");
        return !Shared.Contains(assemblyName.Name) && File.Exists(own) ? LoadFromAssemblyPath(own) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver?.ResolveUnmanagedDllToPath(unmanagedDllName) is string library ? LoadUnmanagedDllFromPath(library) : 0;
}
