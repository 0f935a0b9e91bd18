using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>Draws the figures that interpreters describe.</summary>
/// <param name="problem">The problem.</param>
/// <param name="data">Its data, which a plot may stand beneath.</param>
/// <param name="cross">The sections of a model of three axes.</param>
/// <param name="plan">The window on a mesh that is drawn as a map.</param>
internal sealed class InterpretedFigures(ProblemDefinition problem, DataView data, CrossSections? cross, Window? plan)
{
    public Figure Draw(ReportPlot plot)
    {
        Scale upward = Scale.Around(plot.Upward.ToString(), [.. plot.Series.SelectMany(series => series.Y.Concat(series.FillTo ?? []))]);
        if (plot.Across is Quantity quantity)
        {
            Scale across = Scale.Around(quantity.ToString(), [.. plot.Series.SelectMany(series => series.X)]);
            var alone = new Panel(Figure.Row(230), across, upward) { Heading = plot.Heading };
            Add(alone, plot.Series, isOverColours: false);
            return new Figure(plot.Caption, alone);
        }

        Panel fit = data.Fit("(a) Data", labelled: false);
        var panel = new Panel(Figure.Row(280, fit), data.Along, upward) { Heading = $"(b) {plot.Heading}" };
        if (problem.Stations is not null && plot.Upward.Unit.Length > 0 && plot.Upward.Unit == problem.Mesh.Axes[0].Quantity.Unit)
        {
            panel.Heading += ", " + SectionView.Describe(panel.Frame.Height / upward.Length / (panel.Frame.Width / data.Along.Length));
        }

        Add(panel, plot.Series, isOverColours: false);
        return new Figure($"(a) {data.FitCaption} (b) {plot.Caption}", fit, panel);
    }

    public Figure Draw(ReportMap map)
    {
        if (problem.Mesh.Axes is [Axis axis])
        {
            double[] centres = [.. Enumerable.Range(0, problem.Mesh.Count).Select(cell => problem.Mesh.Centre(cell, 0))];
            Scale upward = Scale.Around(map.Quantity.ToString(), [.. map.Fields.SelectMany(field => field.Values)]);
            var panel = new Panel(Figure.Row(230), SectionView.Across(axis, []), upward);
            Add(panel, map.Fields.Select(field => new PlotSeries(field.Name, centres, field.Values)), isOverColours: false);
            return new Figure(map.Caption, panel);
        }

        Panel[] panels = plan is not null ? InPlan(map, plan)
            : cross is null && problem.Stations is not { Length: > 1 }
                ? Images.Row(problem.Mesh, map.Quantity, above: null, [.. map.Fields.Select(field => (field.Name, field.Values))])
            : InSections(map);
        double[] levels = map.HasContours && cross is null ? Contours.Levels([.. map.Fields.SelectMany(field => field.Values)]) : [];
        foreach ((Panel panel, ResultColumn field) in cross is null ? panels.Zip(map.Fields) : [])
        {
            panel.DrawContours(problem.Mesh, field.Values, levels);
            Add(panel, map.Marks, isOverColours: true);
        }

        string interval = levels is [double first, double second, ..] ? $"{Numbers.Format(second - first)} {map.Quantity.Unit}".Trim() : "";
        return new Figure(map.Caption + (interval.Length > 0 ? $" There are contours every {interval}." : ""), panels);
    }

    private static void Add(Panel panel, IEnumerable<PlotSeries> all, bool isOverColours)
    {
        foreach ((int index, PlotSeries series) in all.Index())
        {
            OxyColor colour =
                series.Colour is int rgb ? OxyColor.FromUInt32(0xff000000 | (uint)rgb) : Panel.Palette[index % Panel.Palette.Length];
            if (series.FillTo is double[] other)
            {
                panel.Shade(series.X, series.Y, other, colour, series.Label);
            }
            else if (series.Style == SeriesStyle.Dots && isOverColours)
            {
                panel.Discs(series.X, series.Y, Array.ConvertAll(series.X, _ => colour), radius: 3.5);
            }
            else if (series.Style == SeriesStyle.Dots)
            {
                panel.Dots(series.X, series.Y, colour, series.Label);
            }
            else
            {
                double thickness = series.Style == SeriesStyle.Line ? 1.6 : 1.1;
                panel.Line(series.X, series.Y, colour, series.Label, thickness, dashed: series.Style == SeriesStyle.Dashed);
            }
        }
    }

    private Panel[] InPlan(ReportMap map, Window window)
    {
        var colours = new ColourScale(map.Quantity, [0, .. map.Fields.SelectMany(field => field.Values)]);
        Panel[] panels = MapGrid.Create(window, [.. map.Fields.Select(field => field.Name)], Math.Min(map.Fields.Count, 3));
        foreach ((Panel panel, ResultColumn field) in panels.Zip(map.Fields))
        {
            panel.Paint(problem.Mesh, field.Values, colours);
        }

        return [.. panels, MapGrid.Bar(colours, panels)];
    }

    /// <summary>A row for each field, and last the colour bar.</summary>
    private Panel[] InSections(ReportMap map)
    {
        var colours = new ColourScale(map.Quantity, [.. map.Fields.SelectMany(field => cross?.Seen(field.Values) ?? field.Values)]);
        List<Panel[]> rows = [];
        foreach (ResultColumn field in map.Fields)
        {
            (Panel? above, bool isLast) = (rows.LastOrDefault()?[0], rows.Count == map.Fields.Count - 1);
            rows.Add(cross?.Draw(field.Name, field.Values, colours, above, isLast)
                ?? [new SectionView(problem.Mesh, problem.Stations!).Draw(field.Name, field.Values, colours, above, isLast)]);
        }

        return [.. rows.SelectMany(row => row), colours.Bar(rows[0][^1].Frame)];
    }
}
