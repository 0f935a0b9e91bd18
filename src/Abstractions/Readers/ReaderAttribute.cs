using System.Composition;

namespace Chi2Plugins;

/// <summary>
/// Exports an <see cref="IReader"/>. It may be called from several threads at once, so it must keep no state between calls.
/// </summary>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ReaderAttribute(string name, string description) : ExportAttribute(typeof(IReader))
{
    /// <summary>Its name in messages and results: a letter, then letters, digits, '-' or '_'.</summary>
    public string Name => name;

    /// <summary>One line for <c>chi2 plugins</c>.</summary>
    public string Description => description;
}
