using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Magnetic3DOptions : VolumeOptions, IFieldOptions
{
    public Magnetic3DOptions() => DepthExponent = 0.72;

    [Description(IFieldOptions.InclinationHelp)]
    [Range(-90.0, 90.0)]
    public double? Inclination { get; set; }

    [Description(IFieldOptions.DeclinationHelp)]
    [Range(-360.0, 360.0)]
    public double? Declination { get; set; }

    [Description(IFieldOptions.FieldHelp)]
    [Range(1.0, 1e7)]
    [Flag("--field", "NT INCLINATION DECLINATION", Family = "Magnetics", Help = "The inducing field.",
        Keys = [nameof(Field), nameof(Inclination), nameof(Declination)])]
    public double? Field { get; set; }

    [Description(IFieldOptions.MeasuredInclinationHelp)]
    [Range(-90.0, 90.0)]
    public double? MeasuredInclination { get; set; }

    [Description(IFieldOptions.MeasuredDeclinationHelp)]
    [Range(-360.0, 360.0)]
    public double? MeasuredDeclination { get; set; }

    [Description(IFieldOptions.MagnetizationHelp)]
    [Flag("--magnetization", "auto|induced|free", Family = "Magnetics", Help = IFieldOptions.MagnetizationFlagHelp)]
    public MagnetizationRule Magnetization { get; set; }

    [Description(IFieldOptions.MagnetizationInclinationHelp)]
    [Range(-90.0, 90.0)]
    public double? MagnetizationInclination { get; set; }

    [Description(IFieldOptions.MagnetizationDeclinationHelp)]
    [Range(-360.0, 360.0)]
    public double? MagnetizationDeclination { get; set; }
}

/// <summary>A magnetic survey over a volume of prisms that are all magnetized in one direction.</summary>
[Problem("magnetic3d", "A magnetic survey over a 3D mesh of susceptibility.")]
internal sealed class Magnetic3DProblem : IRecognizableProblem, IConfigurable<Magnetic3DOptions>
{
    public Magnetic3DOptions Options { get; } = new();

    private IFieldOptions Field => Options;

    public Recognition Recognize() => SurveyKinds.Recognize(Options) switch
    {
        SurveyKind.MagneticMap => Recognition.Certain,
        SurveyKind.Map when Field.IsGiven && SurveyKinds.AnomalyOf(Options) is null => Recognition.Certain,
        _ => Recognition.No,
    };

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        Survey survey = Options.ReadSurvey(Anomaly.Magnetic);
        if (survey.Magnetic is { } file
            && (file.Field <= 0 || file.Measured.Append(file.Inducing).Any(direction => Math.Abs(direction.Inclination) > 90)))
        {
            throw new InputException(
                $"{Options.Data ?? Options.Stations}: an inclination is beyond ±90°, or the field is not positive. "
                + "Give inclination, declination and field in that order.");
        }

        return VolumeProblem.Load(Options, survey, PrismKernel.Magnetic(Field.Resolve(survey.Magnetic)), cancellation);
    }
}
