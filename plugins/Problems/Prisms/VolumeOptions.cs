using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

internal enum Storage
{
    Auto,
    Single,
    Double,
    Fft,
}

internal enum Weighting
{
    Depth,
    Sensitivity,
}

/// <summary>The options of every survey over a 3D mesh.</summary>
internal abstract class VolumeOptions : SurveyOptions
{
    [Description("The title, or the number from 1, of the survey's column of northings.")]
    public string? YColumn { get; set; }

    [Description("The stations' height above the ground in metres. It places the ground without Topography, "
        + "and stations without elevations.")]
    [Range(0.0, 1e6)]
    public double? Height { get; set; }

    [Description("What weights each cell's penalty: its depth below the stations, or the size of its response.")]
    public Weighting Weighting { get; set; }

    [Description("Each cell's penalty is weighted by its depth to the minus this power, or by a like power of its sensitivity; "
        + "0 for none.")]
    [Range(0.0, 4.0)]
    public double DepthExponent { get; set; }

    [Description("How the forward operator is held: as a matrix in single or double precision, or as FFT products for a level grid.")]
    public Storage Storage { get; set; }

    public Survey ReadSurvey(Anomaly anomaly) =>
        Survey.ReadMap(SurveyFile(hasModel: Truth is not null), this, YColumn, anomaly);
}
