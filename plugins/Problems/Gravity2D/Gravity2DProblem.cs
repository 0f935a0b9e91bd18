using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

/// <summary>A gravity profile over a vertical section of rectangles that are endless along strike.</summary>
[Problem("gravity2d", "A gravity profile over a 2D section of density contrast.")]
internal sealed class Gravity2DProblem : IRecognizableProblem, IConfigurable<Gravity2DOptions>
{
    public Gravity2DOptions Options { get; } = new();

    public Recognition Recognize() =>
        SurveyKinds.Recognize(Options) == SurveyKind.Profile && SurveyKinds.AnomalyOf(Options) != Anomaly.Magnetic
        ? Recognition.Possible
        : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        var section = new Section(Options, Survey.ReadProfile(SurveyFile(), Options));
        (double[] Data, double[] Model)? truth =
            Options.Bodies is null ? null : Rectangles.Read(Options.Bodies, section.Mesh, section.X, section.Z, cancellation);
        return section.PoseGravity(truth, cancellation);
    }

    private FileInfo SurveyFile() => Options is { Truth: not null, Bodies: not null }
        ? throw new InputException("Problem:Truth and Problem:Bodies both give the true model. Keep one.")
        : Options.SurveyFile(hasModel: (Options.Truth ?? Options.Bodies) is not null);
}
