using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

[Problem("gradient3d", "Gravity gradients, of one component or several, over a 3D mesh of density contrast.")]
internal sealed class Gradient3DProblem : IRecognizableProblem, IConfigurable<GradiometryOptions>
{
    public GradiometryOptions Options { get; } = new();

    public Recognition Recognize() =>
        SurveyKinds.Recognize(Options) == SurveyKind.Map
            && (Options.Components is [_, ..] || SurveyKinds.AnomalyOf(Options) == Anomaly.Gradient)
            ? Recognition.Certain
            : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation) => GradiometryProblem.Load(Options, cancellation);
}
