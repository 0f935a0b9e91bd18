using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>The options of every profile over a <see cref="Section"/>. Derive a problem's options from it.</summary>
public abstract class ProfileOptions : SurveyOptions
{
    /// <summary>The user's choice of northings.</summary>
    [Description("The title, or the number from 1, of the survey's column of northings. XColumn is then that of eastings.")]
    public string? YColumn { get; set; }

    /// <summary>The stations' height above the ground, in metres.</summary>
    [Description("The stations' height above the ground in metres. "
        + "It places the ground without Topography, and stations without elevations.")]
    [Range(0.0, 1e6)]
    [Flag("--height", "H", Family = SurveyFlags, Help = "The sensor's height above the ground, in metres.")]
    public double? Height { get; set; }

    /// <summary>The bodies' known contrast.</summary>
    [Description(ContrastOption.Description)]
    [Range(-23.0, 23.0)]
    [DeniedValues(0.0, ErrorMessage = ContrastOption.Zero)]
    [Flag("--contrast", "X", Family = SurveyFlags, Help = ContrastOption.Help)]
    public double? Contrast { get; set; }

    /// <summary>The strength of the depth weighting. Set the default that suits the kernel in the constructor.</summary>
    [Description("Each cell's penalty is weighted by its depth to the minus this power; 0 for no depth weighting.")]
    [Range(0.0, 4.0)]
    public double DepthExponent { get; set; }

    internal override string? NorthingColumn => YColumn;

    internal override double? GivenHeight => Height;
}
