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
        Survey survey = Survey.ReadProfile(SurveyFile(), Options);
        var section = new Section(Options, survey);
        (Mesh mesh, double[] x, double[] z) = (section.Mesh, section.X, section.Z);
        double[]? truth = Options.Truth is null ? null : ModelFile.Read(Options.Truth, mesh);
        MatrixOperator matrix = RectangleKernel.Assemble(mesh, x, z, cancellation);
        double[] data = survey.Values ?? new double[x.Length];
        if (Options.Bodies is not null && truth is null)
        {
            (double[] exact, truth) = Rectangles.Read(Options.Bodies, mesh, x, z, cancellation);
            data = survey.Values ?? exact;
        }
        else if (survey.Values is null)
        {
            matrix.Apply(truth!, data);
        }

        return new ProblemDefinition
        {
            Operator = matrix,
            Mesh = mesh,
            Data = data,
            Sigma = survey.Sigma ?? Options.ResolveSigma(data),
            CellWeights = Array.ConvertAll(section.Depths(), depth => Math.Pow(depth, -Options.DepthExponent)),
            Truth = truth,
            Synthetic = survey.Values is null ? new SyntheticSurvey(data) : null,
            Stations = [x, z],
            DataNames = survey.Names,
            Facts = section.Facts,
            ExpectsCompactBodies = true,
            DataQuantity = new Quantity("Gravity anomaly", "mGal"),
            ModelQuantity = new Quantity("Density contrast", "g/cc"),
            DomainKnowledge = new SurveyKnowledge(),
        };
    }

    private FileInfo SurveyFile() => Options is { Truth: not null, Bodies: not null }
        ? throw new InputException("Problem:Truth and Problem:Bodies both give the true model. Keep one.")
        : Options.SurveyFile(hasModel: (Options.Truth ?? Options.Bodies) is not null);
}
