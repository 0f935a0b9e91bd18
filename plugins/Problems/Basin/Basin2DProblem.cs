using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

[Problem("basin2d", "The depth to bedrock, from a gravity profile.")]
internal sealed class Basin2DProblem : IProblem, IConfigurable<BasinOptions>
{
    public BasinOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation) => BasinProblem.LoadProfile(Options, cancellation);
}
