using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>Models side by side on one scale, with the truth where it is known.</summary>
internal static class ExampleFigure
{
    private const double Gap = 70, RowGap = 62, LetterWidth = 7.2;

    /// <returns>Null if the row has no models, or none with one or two axes.</returns>
    public static Figure? Create(StudyRow row, string[] methods, string caption)
    {
        List<(string Name, ExampleModel Model)> models =
        [
            .. from pair in methods.Zip(row.Cases, (name, each) => (Name: name, each.Example))
               where pair.Example?.Space.Mesh.Axes.Count <= 2
               select (pair.Name, pair.Example),
        ];
        if (models.Count == 0)
        {
            return null;
        }

        ModelSpace first = models[0].Model.Space;
        if (first is { Mesh.Axes.Count: 2, Truth: double[] truth } && models.TrueForAll(each => each.Model.Space.Truth?.SequenceEqual(truth) == true))
        {
            models.Insert(0, ("True model", new ExampleModel(first, truth, null)));
        }

        double[] all = [.. models.SelectMany(each => each.Model.Values.Concat(each.Model.Space.Truth ?? []))];
        var colours = new ColourScale(first.Quantity, all);
        Scale values = Scale.Around(first.Quantity.ToString(), all);
        int columns = Math.Min(models.Count, first.Stations is not null && first.Mesh.Axes.Count == 2 ? 2 : 3);
        double width = (Figure.RowWidth - ((columns - 1) * Gap)) / columns;
        double height = first.Mesh.Axes.Count == 1 ? 150 : Math.Clamp(width * Upward(first).Length / Across(first).Length, 110, 260);

        List<Panel> panels = [];
        foreach ((int i, (string name, ExampleModel model)) in models.Index())
        {
            var frame = new OxyRect(Figure.Left + (i % columns * (width + Gap)), Figure.Top + (i / columns * (height + RowGap)), width, height);
            Scale x = Across(model.Space), y = model.Space.Mesh.Axes.Count == 1 ? values : Upward(model.Space);
            string error = model.Error is double size ? $", error {Numbers.Format(size, 3)}" : "";
            panels.Add(new Panel(frame, i + columns < models.Count ? x with { Title = "" } : x, i % columns > 0 ? y with { Title = "" } : y)
            {
                Heading = Page.Shorten(name, (int)((width + Gap) / LetterWidth) - error.Length - 2) + error,
            });
            Fill(panels[^1], model, colours);
        }

        bool hasImages = models.Exists(each => each.Model.Space.Mesh.Axes.Count == 2);
        Panel[] bar = hasImages ? [colours.Bar(new OxyRect(Figure.Left, Figure.Top, Figure.RowWidth, Math.Min(260, panels[^1].Frame.Bottom - Figure.Top)))] : [];
        string key = hasImages ? "The panels share their colours, and may be stretched in height." : first.Truth is null ? "" : "The true model is dashed.";
        return new Figure($"{caption} {key}", [.. panels, .. bar]);
    }

    private static void Fill(Panel panel, ExampleModel model, ColourScale colours)
    {
        Mesh mesh = model.Space.Mesh;
        if (mesh.Axes.Count == 2)
        {
            panel.Paint(mesh, model.Values, colours);
            return;
        }

        double[] centres = [.. Enumerable.Range(0, mesh.Count).Select(cell => mesh.Centre(cell, 0))];
        int[] shown = Thinning.Choose(centres, model.Values);
        if (model.Space.Truth is double[] truth)
        {
            panel.Line(centres.At(shown), truth.At(shown), Panel.Ink, thickness: 1.2, dashed: true);
        }

        panel.Line(centres.At(shown), model.Values.At(shown), Panel.Accent);
    }

    private static Scale Across(ModelSpace space) => SectionView.Across(space.Mesh.Axes[0], space.Stations?[0] ?? [space.Mesh.Centre(0, 0)]);

    private static Scale Upward(ModelSpace space)
    {
        (double bottom, double top) = Scale.Extent(space.Mesh.Axes[1].Edges);
        return Scale.Coordinate(space.Mesh.Axes[1].Quantity, bottom, top, Across(space).Length);
    }
}
