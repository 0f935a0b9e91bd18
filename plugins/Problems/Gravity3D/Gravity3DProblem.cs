using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Gravity3DOptions : VolumeOptions, IGravityOptions
{
    public Gravity3DOptions() => DepthExponent = 1;

    [Description("The density in g/cc with which absolute gravity is reduced to a Bouguer anomaly.")]
    [Range(0.0, 23.0, ErrorMessage = "give the density in g/cc, such as 2.67.")]
    [Flag("--bouguer", "DENSITY", Family = "Surveys", Help = "Reduces absolute gravity to a Bouguer anomaly; in g/cc.")]
    public double? Bouguer { get; set; }
}

/// <summary>A gravity survey over a volume of prisms.</summary>
[Problem("gravity3d", "A gravity survey over a 3D mesh of density contrast.")]
internal sealed class Gravity3DProblem : IRecognizableProblem, IConfigurable<Gravity3DOptions>
{
    public Gravity3DOptions Options { get; } = new();

    // Only possible, so that magnetic3d wins an unmarked survey when the user gives an inducing field.
    public Recognition Recognize() => SurveyKinds.Recognize(Options) == SurveyKind.Map ? Recognition.Possible : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        Survey survey = Options.ReadSurvey(Anomaly.Gravity);
        if (survey is { Magnetic: not null, Values: not null })
        {
            throw new InputException($"{Options.Data} begins with an inducing field, so its data are magnetic. Use --problem magnetic3d.");
        }

        return VolumeProblem.Load(Options, survey, PrismKernel.Gravity, cancellation);
    }
}
