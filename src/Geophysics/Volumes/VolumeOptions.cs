using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>How the forward operator of a volume is held.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The names are the values that users give, and mean the two precisions.")]
public enum OperatorStorage
{
    /// <summary>Whichever suits the survey and its size.</summary>
    Auto,

    /// <summary>A matrix in single precision.</summary>
    Single,

    /// <summary>A matrix in double precision.</summary>
    Double,

    /// <summary>Products by FFT, for stations on a level grid.</summary>
    Fft,

    /// <summary>Products by convolution onto level grids, with the cells near each station corrected. They serve any stations.</summary>
    Precorrected,
}

/// <summary>What weights each cell's penalty.</summary>
public enum CellWeighting
{
    /// <summary>Its depth below the stations.</summary>
    Depth,

    /// <summary>The size of its response.</summary>
    Sensitivity,
}

/// <summary>The options of every survey over a 3D mesh. Derive a problem's options from it.</summary>
public abstract class VolumeOptions : SurveyOptions
{
    /// <summary>The user's choice of northings.</summary>
    [Description("The title, or the number from 1, of the survey's column of northings.")]
    public string? YColumn { get; set; }

    internal override string? NorthingColumn => YColumn;

    internal override double? GivenHeight => Height;

    /// <summary>The stations' height above the ground, in metres.</summary>
    [Description("The stations' height above the ground in metres. It places the ground without Topography, "
        + "and stations without elevations.")]
    [Range(0.0, 1e6)]
    [Flag("--height", "H", Family = SurveyFlags, Help = "The sensor's height above the ground, in metres.")]
    public double? Height { get; set; }

    /// <summary>The bodies' known contrast.</summary>
    [Description(ContrastOption.Description)]
    [Range(-23.0, 23.0)]
    [DeniedValues(0.0, ErrorMessage = ContrastOption.Zero)]
    [Flag("--contrast", "X", Family = SurveyFlags, Help = ContrastOption.Help)]
    public double? Contrast { get; set; }

    /// <summary>What weights each cell's penalty.</summary>
    [Description("What weights each cell's penalty: its depth below the stations, or the size of its response.")]
    public CellWeighting Weighting { get; set; }

    /// <summary>The strength of that weighting. Set the default that suits the kernel in the constructor.</summary>
    [Description("Each cell's penalty is weighted by its depth to the minus this power, or by a like power of its sensitivity; "
        + "0 for none.")]
    [Range(0.0, 4.0)]
    public double DepthExponent { get; set; }

    /// <summary>Whether dense data are averaged.</summary>
    [Description("Average a survey of over 5,000 stations in blocks half a cell wide, if that halves their number.")]
    public bool Average { get; set; } = true;

    /// <summary>How the forward operator is held.</summary>
    [Description("How the forward operator is held: as a matrix in single or double precision, as FFT products for a level grid, "
        + "or as precorrected products for any stations.")]
    public OperatorStorage Storage { get; set; }

    /// <summary>Reads the data, or the stations of a model that is run forward.</summary>
    public Survey ReadSurvey(Anomaly anomaly) => Survey.ReadMap(SurveyFile(hasModel: Truth is not null), this, YColumn, anomaly);
}
