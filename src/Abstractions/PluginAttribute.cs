using System.Composition;

namespace Chi2Plugins;

/// <summary>Exports a class to the host under the name by which users choose it.</summary>
/// <remarks>A plugin is called from several threads at once, so it must keep no state between calls.</remarks>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public abstract class PluginAttribute : ExportAttribute
{
    private protected PluginAttribute(Type contract, string name, string description)
        : base(contract) => (Name, Description) = (name, description);

    /// <summary>The name in configuration and on the command line: a letter, then letters, digits, '-' or '_'.</summary>
    public string Name { get; }

    /// <summary>One line for <c>chi2 plugins</c>.</summary>
    public string Description { get; }
}

/// <summary>Exports an <see cref="IEstimator"/>.</summary>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EstimatorAttribute(string name, string description) : PluginAttribute(typeof(IEstimator), name, description);

/// <summary>Exports an <see cref="IStabilizer"/>.</summary>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StabilizerAttribute(string name, string description) : PluginAttribute(typeof(IStabilizer), name, description);

/// <summary>Exports an <see cref="IProblem"/>.</summary>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ProblemAttribute(string name, string description) : PluginAttribute(typeof(IProblem), name, description);
