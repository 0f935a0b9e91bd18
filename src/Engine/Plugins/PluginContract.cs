using System.Composition;
using System.Composition.Hosting;

namespace Chi2Plugins.Engine;

/// <summary>What makes a class a plugin of some kind.</summary>
/// <param name="Kind">The kind.</param>
/// <param name="Attribute">Marks the class. Its first two arguments are the plugin's name and its line of help.</param>
/// <param name="Interface">What the class implements, and what other plugins import.</param>
/// <param name="Create">Composes the plugin of a name.</param>
internal sealed record PluginContract(PluginKind Kind, Type Attribute, Type Interface, Func<CompositionHost, string, object> Create)
{
    public static readonly PluginContract[] All =
    [
        new(PluginKind.Problem, typeof(ProblemAttribute), typeof(IProblem), Compose<IProblem>),
        new(PluginKind.Stabilizer, typeof(StabilizerAttribute), typeof(IStabilizer), Compose<IStabilizer>),
        new(PluginKind.Estimator, typeof(EstimatorAttribute), typeof(IEstimator), Compose<IEstimator>),
        new(PluginKind.Misfit, typeof(MisfitAttribute), typeof(IMisfit), Compose<IMisfit>),
        new(PluginKind.Solver, typeof(SolverAttribute), typeof(ISolver), Compose<ISolver>),
        new(PluginKind.Stage, typeof(StageAttribute), typeof(IStage), Compose<IStage>),
        new(PluginKind.Interpreter, typeof(InterpreterAttribute), typeof(IInterpreter), Compose<IInterpreter>),
        new(PluginKind.Reader, typeof(ReaderAttribute), typeof(IReader), Compose<IReader>),
    ];

    public static PluginContract Of(PluginKind kind) => All.First(contract => contract.Kind == kind);

    /// <summary>A new instance of the part that is exported under a type and a name.</summary>
    public static T Compose<T>(CompositionHost parts, string name) =>
        parts.GetExports<ExportFactory<T, PluginMetadata>>().First(export => export.Metadata.Name == name).CreateExport().Value;

    /// <summary>MEF's view of an export attribute.</summary>
    internal sealed class PluginMetadata
    {
        public string Name { get; set; } = "";
    }
}
