using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

internal sealed class Gravity2DOptions : SurveyOptions
{
    [Description("In place of Truth: rectangles left,right,top,bottom,value that need not fit the mesh. "
        + "With Stations they give synthetic data.")]
    public FileInfo? Bodies { get; set; }

    [Description("Each cell's penalty is weighted by its depth to the minus this power; 0 for no depth weighting.")]
    [Range(0.0, 4.0)]
    public double DepthExponent { get; set; } = 0.4;
}
