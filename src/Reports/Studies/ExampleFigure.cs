using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>Models side by side on one scale, with the truth where it is known.</summary>
internal static class ExampleFigure
{
    private const double Gap = 70, RowGap = 62, LetterWidth = 7.2;

    /// <returns>Null if the row has no models.</returns>
    public static Figure? Create(StudyRow row, string[] methods, string caption)
    {
        List<(string Name, ExampleModel Model)> models =
        [
            .. from pair in methods.Zip(row.Cases, (name, each) => (Name: name, each.Example))
               where pair.Example is not null
               select (pair.Name, pair.Example),
        ];
        if (models.Count == 0)
        {
            return null;
        }

        if (models.Find(each => each.Model.Space.Mesh.Axes.Count == 3).Model is { Space: var space } guide)
        {
            var window = new Window(space.Mesh, space.Stations);
            int line = Focus.Strongest(window, space.Truth ?? guide.Values).Row;
            models = models.ConvertAll(each => (each.Name, Section(each.Model, space.Mesh.Axes[1].Centre(line))));
            caption += $" Sections through the strongest body, at {window.Describe(1, line)}.";
        }

        ModelSpace first = models[0].Model.Space;
        if (first is { Mesh.Axes.Count: 2, Truth: double[] truth }
            && models.TrueForAll(each => each.Model.Space.Truth?.SequenceEqual(truth) == true))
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
            var frame = new OxyRect(
                Figure.Left + (i % columns * (width + Gap)), Figure.Top + (i / columns * (height + RowGap)), width, height);
            Scale x = Across(model.Space), y = model.Space.Mesh.Axes.Count == 1 ? values : Upward(model.Space);
            string error = model.Error is double size ? $", error {Numbers.Format(size, 3)}" : "";
            panels.Add(new Panel(frame, i + columns < models.Count ? x with { Title = "" } : x, i % columns > 0 ? y with { Title = "" } : y)
            {
                Heading = Page.Shorten(name, (int)((width + Gap) / LetterWidth) - error.Length - 2) + error,
            });
            Fill(panels[^1], model, colours);
        }

        bool hasImages = models.Exists(each => each.Model.Space.Mesh.Axes.Count == 2);
        Panel[] bar = hasImages
            ? [colours.Bar(new OxyRect(Figure.Left, Figure.Top, Figure.RowWidth, Math.Min(260, panels[^1].Frame.Bottom - Figure.Top)))]
            : [];
        string key = hasImages ? "The panels share their colours, and may be stretched in height." : first.Truth is null
            ? ""
            : "The true model is dashed.";
        return new Figure($"{caption} {key}", [.. panels, .. bar]);
    }

    /// <summary>A model with three axes as its west-east section nearest to a northing; any other as it is.</summary>
    private static ExampleModel Section(ExampleModel model, double northing)
    {
        (Mesh mesh, Quantity quantity, double[]? truth, double[][]? stations) = model.Space;
        if (mesh.Axes.Count < 3)
        {
            return model;
        }

        int row = Enumerable.Range(0, mesh.Axes[1].Count).MinBy(j => Math.Abs(mesh.Axes[1].Centre(j) - northing));
        Plane plane = new Window(mesh, stations).Cut(1, row);
        var space = new ModelSpace(plane.Mesh, quantity, truth?.At(plane.Cells), stations is null ? null : [stations[0], stations[2]]);
        return new ExampleModel(space, model.Values.At(plane.Cells), model.Error);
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

    private static Scale Across(ModelSpace space) => SectionView.Across(space.Mesh.Axes[0], space.Stations?[0] ?? []);

    private static Scale Upward(ModelSpace space)
    {
        (double bottom, double top) = Scale.Extent(space.Mesh.Axes[1].Edges);
        return Scale.Coordinate(space.Mesh.Axes[1].Quantity, bottom, top, Across(space).Length);
    }
}
