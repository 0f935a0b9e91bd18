using System.Composition.Hosting;
using System.Composition.Hosting.Core;

namespace Chi2Plugins.Engine;

/// <summary>Gives MEF what a plugin may import from beyond its own DLL: the logger, and any installed plugin by its name.</summary>
internal sealed class HostExports(PluginCatalog catalog) : ExportDescriptorProvider
{
    private readonly List<(PluginKind Kind, string Name)> missing = [];

    public override IEnumerable<ExportDescriptorPromise> GetExportDescriptors(
        CompositionContract contract, DependencyAccessor descriptorAccessor)
    {
        if (contract.ContractType == typeof(IPluginLogger))
        {
            return [Promise(contract, "the host", () => new Logger())];
        }

        PluginContract? wanted = Array.Find(PluginContract.All, each => each.Interface == contract.ContractType);
        if (wanted is null || contract.ContractName is not string name)
        {
            return NoExportDescriptors;
        }

        if (catalog.Importable.Lookup(wanted.Kind, name) is PluginEntry entry)
        {
            return [Promise(contract, entry.Title, entry.Create)];
        }

        missing.Add((wanted.Kind, name));
        return NoExportDescriptors;
    }

    /// <summary>The cause and the mend, if MEF failed for want of a plugin that is not an optional import; otherwise null.</summary>
    public string? Explain(CompositionFailedException failure) => missing
        .Where(import => failure.Message.Contains($"\"{import.Name}\"", StringComparison.Ordinal))
        .Select(import => $"It imports the {OptionValue.Format(import.Kind)} '{import.Name}', which is not installed. "
            + Spelling.Mend(import.Name, catalog.Importable.OfKind(import.Kind).Select(entry => entry.Name)))
        .FirstOrDefault();

    private static ExportDescriptorPromise Promise(CompositionContract contract, string origin, Func<object> create) =>
        new(contract, origin, isShared: false, NoDependencies, _ => ExportDescriptor.Create((_, _) => create(), NoMetadata));

    /// <summary>The jobs of a service share a plugin's container, so each line goes to the log of whichever job writes it.</summary>
    private sealed class Logger : IPluginLogger
    {
        public void Write(string message) => PluginLog.Write(message);
    }
}
