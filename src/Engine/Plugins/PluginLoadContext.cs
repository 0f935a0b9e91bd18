using System.Reflection;
using System.Runtime.Loader;

namespace Chi2Plugins.Engine;

/// <summary>
/// Gives one plugin its own dependencies. The host's own libraries come from the host, as does whatever the plugin did not bring.
/// </summary>
internal sealed class PluginLoadContext(string path, bool collectible) : AssemblyLoadContext(Path.GetFileName(path), collectible)
{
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
        return File.Exists(own) && !IsHosts(assemblyName.Name!) ? LoadFromAssemblyPath(own) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver?.ResolveUnmanagedDllToPath(unmanagedDllName) is string library ? LoadUnmanagedDllFromPath(library) : 0;

    private static bool IsHosts(string name)
    {
        if (name != "System.Composition.AttributedModel" && !name.StartsWith("Chi2Plugins.", StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            (GetLoadContext(typeof(IProblem).Assembly) ?? Default).LoadFromAssemblyName(new AssemblyName(name));
            return true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }
}
