using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

internal sealed class Gravity3DOptions : VolumeOptions
{
    public Gravity3DOptions() => DepthExponent = 1;
}

/// <summary>A gravity survey over a volume of prisms.</summary>
[Problem("gravity3d", "A gravity survey over a 3D mesh of density contrast.")]
internal sealed class Gravity3DProblem : IRecognizableProblem, IConfigurable<Gravity3DOptions>
{
    private const double SmallestAnomaly = 1e-3;

    public Gravity3DOptions Options { get; } = new();

    // Only possible, so that magnetic3d wins an unmarked survey when the user gives an inducing field.
    public Recognition Recognize() => SurveyKinds.Recognize(Options) == SurveyKind.Map ? Recognition.Possible : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        List<string> warnings = [];
        Survey survey = Options.ReadSurvey(Anomaly.Gravity, warnings);
        if (survey is { Magnetic: not null, Values: not null })
        {
            throw new InputException($"{Options.Data} begins with an inducing field, so its data are magnetic. Use --problem magnetic3d.");
        }

        if (survey.Values?.Max(Math.Abs) is > 0 and < SmallestAnomaly)
        {
            warnings.Add("No anomaly reaches 0.001 mGal. If the data are in m/s², multiply them by 100000, and check that z is up.");
        }

        return VolumeProblem.Load(Options, survey, new GravityKernel(), warnings, cancellation) with
        {
            DataQuantity = new Quantity("Gravity anomaly", "mGal"),
            ModelQuantity = new Quantity("Density contrast", "g/cc"),
        };
    }
}
