using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Magnetic3DOptions : VolumeOptions
{
    public Magnetic3DOptions() => DepthExponent = 0.72;

    [Description("The inclination of the inducing field in degrees, positive down. By default that in a UBC-GIF file.")]
    [Range(-90.0, 90.0)]
    public double? Inclination { get; set; }

    [Description("The declination of the inducing field in degrees east of north. By default that in a UBC-GIF file.")]
    [Range(-360.0, 360.0)]
    public double? Declination { get; set; }

    [Description("The strength of the inducing field in nT. By default that in a UBC-GIF file.")]
    [Range(1.0, 1e7)]
    public double? Field { get; set; }

    [Description("The inclination of the measured component: 90 for the vertical one. By default as in a UBC-GIF file, "
        + "or the total field.")]
    [Range(-90.0, 90.0)]
    public double? MeasuredInclination { get; set; }

    [Description("The declination of the measured component, with MeasuredInclination.")]
    [Range(-360.0, 360.0)]
    public double? MeasuredDeclination { get; set; }
}
