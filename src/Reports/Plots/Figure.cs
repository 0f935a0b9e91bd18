using OxyPlot;

namespace Chi2Plugins.Reports.Plots;

/// <summary>Panels that make one SVG drawing, as wide as the page and as tall as they need.</summary>
internal sealed record Figure(string Caption, params Panel[] Panels)
{
    /// <summary>The frame of a panel that has a row to itself leaves room for labels on the left and a colour bar on the right.</summary>
    public const double Left = 78, Top = 28, RowWidth = 770;

    private const double Width = 960, LabelHeight = 48, ColumnGap = 100;

    /// <summary>The frame of a panel across the figure: the first, or the one beneath <paramref name="above"/>.</summary>
    public static OxyRect Row(double height, Panel? above = null) => new(Left, Beneath(above), RowWidth, height);

    /// <summary>The frame of one of several panels that stand side by side.</summary>
    public static OxyRect Column(int index, int count, double height)
    {
        double pitch = (RowWidth + ColumnGap) / count;
        return new OxyRect(Left + (index * pitch), Top, pitch - ColumnGap, height);
    }

    /// <summary>The top of a frame that clears another panel and its labels.</summary>
    public static double Beneath(Panel? above) => above is null ? Top : above.Frame.Bottom + Top + (above.X.IsLabelled ? LabelHeight : 8);

    /// <summary>The drawing, which serves both inside a page and as a file.</summary>
    public Html ToSvg()
    {
        var canvas = new SvgCanvas();
        foreach (Panel panel in Panels)
        {
            panel.Draw(canvas);
        }

        double height = Panels.Max(panel => panel.Frame.Bottom) + LabelHeight;
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" aria-label="{Caption}"
              width="{Width}" height="{height}" viewBox="0 0 {Width} {height}" font-family="Helvetica, Arial, sans-serif"
              stroke-linecap="round" stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>{canvas.Markup}</svg>
            """;
    }
}
