using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Magnetic2DOptions : ProfileOptions, IFieldOptions
{
    /// <summary>The exponent was set by the benchmark suite <c>weighting</c>.</summary>
    public Magnetic2DOptions() => DepthExponent = 0.6;

    [Description("The direction in which distance grows, in degrees east of north. Eastings and northings give it by themselves.")]
    [Range(-360.0, 360.0)]
    [Flag("--azimuth", "DEGREES", Family = "Magnetics", Help = "The direction in which a profile's distance grows, east of north.")]
    public double? Azimuth { get; set; }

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

/// <summary>A magnetic profile over a vertical section of rectangles that are endless along strike.</summary>
[Problem("magnetic2d", "A magnetic profile over a 2D section of susceptibility.")]
internal sealed class Magnetic2DProblem : IRecognizableProblem, IConfigurable<Magnetic2DOptions>
{
    public Magnetic2DOptions Options { get; } = new();

    private IFieldOptions Field => Options;

    public Recognition Recognize() => SurveyKinds.Recognize(Options) != SurveyKind.Profile ? Recognition.No
        : Field.IsGiven && (SurveyKinds.AnomalyOf(Options) ?? Anomaly.Magnetic) == Anomaly.Magnetic ? Recognition.Certain
        : SurveyKinds.AnomalyOf(Options) == Anomaly.Magnetic ? Recognition.Possible
        : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        Survey survey = Survey.ReadProfileOf(Anomaly.Magnetic, Options.SurveyFile(hasModel: Options.Truth is not null), Options);
        MagneticHeader field = Field.Resolve(null);
        double azimuth = (survey.Azimuth, Options.Azimuth) switch
        {
            ({ } line, { } given) when Math.Abs(Math.IEEERemainder(line - given, 360)) > 10 => throw new InputException(
                FormattableString.Invariant(
                    $"Problem:Azimuth is {given}°, but the stations' distances grow towards {line:F0}°. Leave it out.")),
            var (line, given) => given ?? line ?? throw new InputException(
                "A magnetic profile needs its direction. Give that in which distance grows, in degrees east of north, with --azimuth."),
        };
        return MagneticProfile.Load(Options, survey, field, azimuth, cancellation);
    }
}
