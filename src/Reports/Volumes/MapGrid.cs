using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>Rows of maps in true proportion, labelled along the left and the bottom.</summary>
internal static class MapGrid
{
    private const double Gap = 22, RowGap = 40, GreatestHeight = 380;

    public static Panel[] Create(Window window, string[] headings, int columns)
    {
        double slot = (Figure.RowWidth - ((columns - 1) * Gap)) / columns;
        double zoom = Math.Min(slot / window.East.Length, GreatestHeight / window.North.Length);
        double width = Math.Max(1, zoom * window.East.Length), height = Math.Max(1, zoom * window.North.Length);
        var panels = new Panel[headings.Length];
        for (int i = 0; i < panels.Length; i++)
        {
            var frame = new OxyRect(
                Figure.Left + (i % columns * (slot + Gap)), Figure.Top + (i / columns * (height + RowGap)), width, height);
            Scale x = window.East with { IsLabelled = i + columns >= panels.Length };
            Scale y = window.North with { IsLabelled = i % columns == 0 };
            panels[i] = new Panel(frame, x, y) { Heading = headings[i] };
        }

        return panels;
    }

    /// <summary>One colour bar for several panels, tall enough to read however flat they are.</summary>
    public static Panel Bar(ColourScale colours, params Panel[] panels)
    {
        double top = panels[0].Frame.Top, height = Math.Clamp(panels[^1].Frame.Bottom - top, 140, GreatestHeight);
        return colours.Bar(new OxyRect(panels.Max(panel => panel.Frame.Right), top, 0, height));
    }
}
