using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;
using static System.FormattableString;

namespace Chi2Plugins.Problems;

/// <summary>
/// A magnetic survey over a volume of prisms that the Earth's field magnetizes, with no remanence or self-demagnetization.
/// </summary>
[Problem("magnetic3d", "A magnetic survey over a 3D mesh of susceptibility.")]
internal sealed class Magnetic3DProblem : IRecognizableProblem, IConfigurable<Magnetic3DOptions>
{
    private const double WeakestField = 15_000, StrongestField = 80_000;

    public Magnetic3DOptions Options { get; } = new();

    public Recognition Recognize() => SurveyKinds.Recognize(Options) switch
    {
        SurveyKind.MagneticMap => Recognition.Certain,
        not SurveyKind.None when (Options.Inclination ?? Options.Declination ?? Options.Field) is not null => Recognition.Certain,
        _ => Recognition.No,
    };

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        Survey survey = Options.ReadSurvey(Anomaly.Magnetic);
        MagneticHeader field = Resolve(survey.Magnetic);
        if (field.Field is < WeakestField or > StrongestField)
        {
            Finding.Raise(
                "unusual-field",
                Invariant($"The inducing field of {field.Field} nT is unlike the Earth's, which is 22000 to 67000 nT. Check its unit."));
        }

        if (survey.Values?.Min() > field.Field / 2)
        {
            Finding.Raise(
                "total-field-data",
                "The data are as large as the inducing field. Subtract the main field, so that only the anomaly is left.");
        }

        return VolumeProblem.Load(Options, survey, PrismKernel.Magnetic(field), cancellation);
    }

    private MagneticHeader Resolve(MagneticHeader? file)
    {
        if (file is not null
            && (file.Field <= 0 || file.Measured.Append(file.Inducing).Any(direction => Math.Abs(direction.Inclination) > 90)))
        {
            throw new InputException(
                $"{Options.Data ?? Options.Stations}: an inclination is beyond ±90°, or the field is not positive. "
                + "Give inclination, declination and field in that order.");
        }

        static InputException Missing(string key) => new(
            $"The inducing field lacks its {key.ToLowerInvariant()}. "
            + "Set Problem:Inclination, Problem:Declination (degrees) and Problem:Field (nT), "
            + "or give a UBC-GIF magnetic file.");
        var inducing = new Direction(
            Options.Inclination ?? file?.Inducing.Inclination ?? throw Missing(nameof(Options.Inclination)),
            Options.Declination ?? file?.Inducing.Declination ?? throw Missing(nameof(Options.Declination)));
        IReadOnlyList<Direction> measured = (Options.MeasuredInclination, Options.MeasuredDeclination) switch
        {
            ({ } inclination, { } declination) => [new(inclination, declination)],
            (90 or -90, null) => [new(Options.MeasuredInclination.Value, 0)],
            (null, null) => file is null || file.Measured.All(direction => direction == file.Inducing) ? [inducing] : file.Measured,
            _ => throw new InputException("A measured direction needs both Problem:MeasuredInclination and Problem:MeasuredDeclination."),
        };
        return new MagneticHeader(inducing, Options.Field ?? file?.Field ?? throw Missing(nameof(Options.Field)), measured);
    }
}
