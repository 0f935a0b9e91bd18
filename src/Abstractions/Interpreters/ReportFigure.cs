namespace Chi2Plugins;

/// <summary>A drawing with a caption.</summary>
public abstract class ReportFigure : ReportPart
{
    private protected ReportFigure(string caption) => Caption = caption;

    /// <summary>What it shows, in whole sentences.</summary>
    public string Caption { get; }

    /// <summary>The name under which the reader can save it.</summary>
    public string FileName { get; init; } = "figure.svg";
}

/// <summary>Curves on one pair of scales.</summary>
public sealed class ReportPlot(string caption, Quantity? across, Quantity upward, params IEnumerable<PlotSeries> series)
    : ReportFigure(caption)
{
    /// <summary>What x is; null to draw the curves beneath the observed and predicted data, along the same scale.</summary>
    public Quantity? Across => across;

    /// <summary>What y is.</summary>
    public Quantity Upward => upward;

    /// <summary>The curves, with later ones on top.</summary>
    public IReadOnlyList<PlotSeries> Series { get; } = [.. series];

    /// <summary>A few words above the frame.</summary>
    public string Heading { get; init; } = "";
}

/// <summary>Values for each cell, drawn as the model is, in one set of colours.</summary>
public sealed class ReportMap(string caption, Quantity quantity, params IEnumerable<ResultColumn> fields) : ReportFigure(caption)
{
    /// <summary>What the colours stand for.</summary>
    public Quantity Quantity => quantity;

    /// <summary>One picture for each.</summary>
    public IReadOnlyList<ResultColumn> Fields { get; } = [.. fields];

    /// <summary>On a mesh of two axes, whether contours are drawn too.</summary>
    public bool HasContours { get; init; }

    /// <summary>On a mesh of two axes, curves and dots to lay over each picture, in the mesh's coordinates.</summary>
    public IReadOnlyList<PlotSeries> Marks { get; init; } = [];
}

/// <summary>Points of a figure. A line has a gap wherever y is NaN.</summary>
/// <param name="Label">Its name in the legend; null to leave it out.</param>
/// <param name="X">The points' places across.</param>
/// <param name="Y">Their places upward.</param>
public sealed record PlotSeries(string? Label, double[] X, double[] Y)
{
    /// <summary>How the points are drawn.</summary>
    public SeriesStyle Style { get; init; }

    /// <summary>Other places upward. If they are given, the space between the two lines is filled.</summary>
    public double[]? FillTo { get; init; }

    /// <summary>As 0xRRGGBB; null for the next of the report's own.</summary>
    public int? Colour { get; init; }
}

/// <summary>How a <see cref="PlotSeries"/> is drawn.</summary>
public enum SeriesStyle
{
    /// <summary>A full line.</summary>
    Line,

    /// <summary>A fine one.</summary>
    Thin,

    /// <summary>A dashed one.</summary>
    Dashed,

    /// <summary>Dots that are not joined.</summary>
    Dots,
}
