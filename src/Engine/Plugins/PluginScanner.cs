using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Chi2Plugins.Engine;

/// <summary>Lists the plugins in a DLL from its metadata. A run then loads only the few that it uses, however many are installed.</summary>
internal static class PluginScanner
{
    private static readonly System.Reflection.AssemblyName Contract = typeof(IEstimator).Assembly.GetName();

    /// <returns>No entries for a library that exports nothing.</returns>
    /// <exception cref="InputException">The file is unreadable, or its plugins cannot work here.</exception>
    public static List<PluginEntry> Scan(PluginAssembly assembly)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(assembly.Path));
            return image.HasMetadata ? Scan(image.GetMetadataReader(), assembly)
                : image.PEHeaders.PEHeader is null ? throw new BadImageFormatException()
                : [];
        }
        catch (Exception error) when (error is BadImageFormatException or InvalidOperationException or OverflowException)
        {
            throw new InputException("It is not a readable .NET assembly, and may be corrupt or cut short. Build or copy it again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"It cannot be read: {error.Message}", error);
        }
    }

    private static List<PluginEntry> Scan(MetadataReader metadata, PluginAssembly assembly)
    {
        List<PluginEntry> entries = [];
        foreach (TypeDefinitionHandle handle in metadata.TypeDefinitions)
        {
            TypeDefinition type = metadata.GetTypeDefinition(handle);
            foreach (CustomAttributeHandle attribute in type.GetCustomAttributes())
            {
                if (Export(metadata, type, metadata.GetCustomAttribute(attribute), assembly) is PluginEntry entry)
                {
                    entries.Add(entry with { Token = MetadataTokens.GetToken(handle) });
                }
            }
        }

        foreach (AssemblyReferenceHandle handle in metadata.AssemblyReferences)
        {
            AssemblyReference reference = metadata.GetAssemblyReference(handle);
            if (metadata.GetString(reference.Name) == Contract.Name && reference.Version > Contract.Version)
            {
                throw new InputException(
                    $"It was built for contract version {reference.Version}, which is newer than this host's {Contract.Version}. "
                    + "Update chi2, or build the plugin against this version.");
            }
        }

        return entries;
    }

    private static PluginEntry? Export(MetadataReader metadata, TypeDefinition type, CustomAttribute attribute, PluginAssembly assembly)
    {
        string? mark = attribute.Constructor.Kind == HandleKind.MemberReference
            ? ContractName(metadata, metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent)
            : null;
        if (Array.Find(PluginContract.All, contract => contract.Attribute.Name == mark) is not { Kind: PluginKind kind })
        {
            return null;
        }

        // An attribute's value is a two-byte prolog and then its constructor's arguments.
        BlobReader arguments = metadata.GetBlobReader(attribute.Value);
        arguments.ReadUInt16();
        string name = arguments.ReadSerializedString() ?? "", description = arguments.ReadSerializedString() ?? "";
        bool recognizable = false;
        foreach (InterfaceImplementationHandle handle in type.GetInterfaceImplementations())
        {
            recognizable |= ContractName(metadata, metadata.GetInterfaceImplementation(handle).Interface) == nameof(IRecognizableProblem);
        }

        return new PluginEntry(kind, name, description, metadata.GetAssemblyDefinition().Version.ToString(3), recognizable, assembly);
    }

    /// <summary>The name of a referenced type, if it is in the contracts' namespace.</summary>
    private static string? ContractName(MetadataReader metadata, EntityHandle handle) =>
        handle.Kind == HandleKind.TypeReference
        && metadata.GetTypeReference((TypeReferenceHandle)handle) is var type
        && metadata.GetString(type.Namespace) == typeof(IEstimator).Namespace
            ? metadata.GetString(type.Name)
            : null;
}
