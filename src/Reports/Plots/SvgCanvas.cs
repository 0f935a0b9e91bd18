using OxyPlot;

namespace Chi2Plugins.Reports.Plots;

/// <summary>
/// Where OxyPlot draws. Unlike its own exporter, this takes several plots in one drawing, needs no ids that would clash within
/// a page, keeps bitmaps crisp, and writes a whole series as one path.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private const double MeanLetterWidth = 0.52;

    public Html Markup { get; } = new();

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin) => Path(Trace(points), OxyColors.Undefined, stroke, thickness, dashArray);

    /// <summary>Draws pairs of points, less those of no length, such as the caps of plain error bars.</summary>
    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        var segments = new Html();
        for (int i = 0; i + 1 < points.Count; i += 2)
        {
            segments.Add(points[i].Equals(points[i + 1]) ? null : Trace([points[i], points[i + 1]]));
        }

        Path(segments, OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) => Path($"{Trace(points)}z", fill, stroke, thickness, dashArray);

    public override void DrawPolygons(
        IList<IList<ScreenPoint>> polygons, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Path(Html.Join(polygons.Select(Html (points) => $"{Trace(points)}z")), fill, stroke, thickness, dashArray);

    /// <summary>Draws equal dots, each as a stroke of no length with round ends.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var dots = new Html();
        for (int i = 0; i < rectangles.Count; i++)
        {
            dots.Add($"M{rectangles[i].Center.X} {rectangles[i].Center.Y}h.01");
        }

        Path(dots, OxyColors.Undefined, fill, rectangles.Count == 0 ? 0 : rectangles[0].Width, null);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (text.Length == 0)
        {
            return;
        }

        string anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        double baseline = fontSize * valign switch { VerticalAlignment.Top => 0.85, VerticalAlignment.Middle => 0.35, _ => -0.2 };
        Markup.Add($"""<text transform="translate({p.X} {p.Y}) rotate({rotate})" y="{baseline}" text-anchor="{anchor}" """);
        Markup.Add($"""font-size="{fontSize}" font-weight="{fontWeight}" fill="{Paint(fill)}">{text}</text>""");
    }

    public override OxySize MeasureText(string? text, string? fontFamily, double fontSize, double fontWeight) =>
        new(MeanLetterWidth * fontSize * (text?.Length ?? 0), text is null ? 0 : fontSize);

    public void DrawPng(byte[] png, OxyRect area) => Markup.Add($"""
        <image {Place(area)} preserveAspectRatio="none" xlink:href="data:image/png;base64,{Convert.ToBase64String(png)}"/>
        """);

    protected override void SetClip(OxyRect area) =>
        Markup.Add($"""<svg {Place(area)} viewBox="{area.Left} {area.Top} {area.Width} {area.Height}">""");

    protected override void ResetClip() => Markup.Add($"</svg>\n");

    private static Html Place(OxyRect area) => $"x=\"{area.Left}\" y=\"{area.Top}\" width=\"{area.Width}\" height=\"{area.Height}\"";

    private static string Paint(OxyColor colour) => colour.IsVisible() ? $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}" : "none";

    private static Html Trace(IList<ScreenPoint> points)
    {
        var path = new Html();
        for (int i = 0; i < points.Count; i++)
        {
            path.Add($"{(i == 0 ? "M" : " ")}{points[i].X} {points[i].Y}");
        }

        return path;
    }

    private void Path(Html path, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        Markup.Add($"""<path d="{path}" fill="{Paint(fill)}" stroke="{Paint(stroke)}" stroke-width="{thickness}" """);
        Markup.Add(dashes is null ? new Html() : (Html)$"stroke-dasharray=\"5 4\"");
        Markup.Add($"/>");
    }
}
