using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

internal sealed class Gravity2DOptions : ProfileOptions
{
    public Gravity2DOptions() => DepthExponent = 0.4;

    [Description("In place of Truth: rectangles left,right,top,bottom,value that need not fit the mesh. "
        + "With Stations they give synthetic data.")]
    public FileInfo? Bodies { get; set; }
}
