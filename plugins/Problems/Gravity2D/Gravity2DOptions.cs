using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

internal enum LengthUnit
{
    M,
    Km,
}

internal sealed class Gravity2DOptions : SigmaOptions
{
    [Description("The survey: distance and gravity anomaly (mGal), and perhaps elevation and sigma.")]
    public FileInfo? Data { get; set; }

    [Description("Where to compute the response of Truth, when there is no Data: distance and perhaps elevation, or any survey.")]
    public FileInfo? Stations { get; set; }

    [Description("The true model, in metres and g/cc. It scores the result, and with Stations it gives synthetic data.")]
    public FileInfo? Truth { get; set; }

    [Description("In place of Truth: rectangles left,right,top,bottom,value that need not fit the mesh. With Stations they give synthetic data.")]
    public FileInfo? Bodies { get; set; }

    [Description("The ground surface: distance and elevation. Cells above it are left out.")]
    public FileInfo? Topography { get; set; }

    [Description("The unit of Extent, of Depth, and of distances in survey and topography files whose titles state none.")]
    public LengthUnit LengthUnit { get; set; }

    [Description("Columns by layers, such as 50x5: equal cells and no padding. By default a padded mesh is chosen from the data.")]
    public string? Grid { get; set; }

    [Description("The left and right ends of the mesh, without padding.")]
    public double[]? Extent { get; set; }

    [Description("The depth of the mesh below the highest ground.")]
    public double? Depth { get; set; }

    [Description("A UBC-GIF 2D mesh file in metres, in place of Grid, Extent and Depth.")]
    public FileInfo? Mesh { get; set; }

    [Description("Each cell's penalty is weighted by its depth to the minus this power; 0 for no depth weighting.")]
    [Range(0.0, 4.0)]
    public double DepthExponent { get; set; } = 0.4;

    [Description("The title, or the number from 1, of the survey's column of distances.")]
    public string? XColumn { get; set; }

    [Description("The title, or the number from 1, of the survey's column of elevations.")]
    public string? ZColumn { get; set; }

    [Description("The title, or the number from 1, of the survey's column of gravity anomalies.")]
    public string? ValueColumn { get; set; }

    internal double MetresPerUnit => LengthUnit == LengthUnit.Km ? 1000 : 1;
}
