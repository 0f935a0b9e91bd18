using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

[Problem("basin3d", "The depth to bedrock, from a gravity survey over an area.")]
internal sealed class Basin3DProblem : IProblem, IConfigurable<BasinOptions>
{
    public BasinOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation) => BasinProblem.LoadMap(Options, cancellation);
}
