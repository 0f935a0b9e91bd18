using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Gravity2DOptions : ProfileOptions, IGravityOptions
{
    public Gravity2DOptions() => DepthExponent = 0.4;

    [Description("In place of Truth: rectangles left,right,top,bottom,value that need not fit the mesh. "
        + "With Stations they give synthetic data.")]
    public FileInfo? Bodies { get; set; }

    [Description("The density in g/cc with which absolute gravity is reduced to a Bouguer anomaly.")]
    [Range(0.0, 23.0, ErrorMessage = "give the density in g/cc, such as 2.67.")]
    [Flag("--bouguer", "DENSITY", Family = "Surveys", Help = "Reduces absolute gravity to a Bouguer anomaly; in g/cc.")]
    public double? Bouguer { get; set; }
}
