using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>How the contrast of a basin's fill fades with depth.</summary>
public enum DecayLaw
{
    /// <summary>As exp(−depth / L) (Cordell 1973).</summary>
    Exponential,

    /// <summary>As L² / (L + depth)² (Litinsky 1989).</summary>
    Hyperbolic,
}

/// <summary>The options of a basin, along a profile or over an area.</summary>
public class BasinOptions : SurveyOptions, IGravityOptions
{
    /// <summary>The fill's contrast at the ground, in g/cc.</summary>
    [Description("The density of the fill less that of the bedrock, at the ground, in g/cc. It is negative for sediments.")]
    [Range(-23.0, 23.0)]
    [Flag("--contrast", "X", Family = SurveyFlags, Help = ContrastOption.Help)]
    public double? Contrast { get; set; }

    /// <summary>The length over which it fades, in metres.</summary>
    [Description("The length L over which the contrast fades with depth, in metres. Unset, it does not fade.")]
    [Range(1e-3, 1e9)]
    public double? DecayDepth { get; set; }

    /// <summary>How it fades.</summary>
    [Description("exponential: the contrast goes as exp(−depth / L). hyperbolic: as L² / (L + depth)².")]
    public DecayLaw Decay { get; set; }

    /// <summary>Wells and outcrops.</summary>
    [Description("Wells and outcrops: their places, the depth or the elevation of the bedrock in metres, and perhaps a column 'reached' "
        + "with 0 for a well that stopped short of it.")]
    [Flag("--wells", "FILE", Family = "Basins", Help = "Wells and outcrops, with the depth or the elevation of the bedrock.")]
    public FileInfo? Wells { get; set; }

    /// <inheritdoc/>
    [Description("The density in g/cc with which absolute gravity is reduced to a Bouguer anomaly.")]
    [Range(0.0, 23.0, ErrorMessage = "give the density in g/cc, such as 2.67.")]
    [Flag("--bouguer", "DENSITY", Family = SurveyFlags, Help = "Reduces absolute gravity to a Bouguer anomaly; in g/cc.")]
    public double? Bouguer { get; set; }

    /// <summary>The user's choice of northings.</summary>
    [Description("The title, or the number from 1, of the survey's column of northings.")]
    public string? YColumn { get; set; }

    internal override string? NorthingColumn => YColumn;
}
