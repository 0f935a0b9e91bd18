using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>Draws values on a mesh of two axes as pictures, with no ground and no stations.</summary>
internal static class Images
{
    private const double Gap = 40, HeadingWidth = 120, GreatestHeight = 440;

    /// <summary>Pictures side by side in one set of colours, and last their colour bar.</summary>
    /// <param name="mesh">The pixels.</param>
    /// <param name="quantity">What they hold.</param>
    /// <param name="above">The panel that they lie under; null at the top of a figure.</param>
    /// <param name="pictures">The heading and the values of each.</param>
    public static Panel[] Row(Mesh mesh, Quantity quantity, Panel? above, params (string Heading, double[] Values)[] pictures)
    {
        (Axis across, Axis upward) = (mesh.Axes[0], mesh.Axes[1]);
        (Scale x, Scale y) = (SectionView.Across(across, []), SectionView.Across(upward, []));
        bool isToScale = across.Quantity.Unit == upward.Quantity.Unit && !x.IsLogarithmic && !y.IsLogarithmic;
        (double width, double height) = isToScale ? (x.Length, y.Length) : (across.Count, upward.Count);
        double zoom = Math.Min((((Figure.RowWidth + Gap) / pictures.Length) - Gap) / width, GreatestHeight / height);
        var frame = new OxyRect(Figure.Left, Figure.Beneath(above), Math.Max(1, zoom * width), Math.Max(1, zoom * height));
        var colours = new ColourScale(quantity, [.. pictures.SelectMany(picture => picture.Values)]);
        Panel[] panels = [.. pictures.Select((picture, i) =>
            new Panel(frame.Offset(i * (Math.Max(frame.Width, HeadingWidth) + Gap), 0), x, y with { IsLabelled = i == 0 })
            {
                Heading = picture.Heading,
            })];
        foreach ((Panel panel, (_, double[] values)) in panels.Zip(pictures))
        {
            panel.Paint(mesh, values, colours);
        }

        return [.. panels, colours.Bar(panels[^1].Frame)];
    }
}
