using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>A model with three axes, as depth slices and sections through its strongest body, in one set of colours.</summary>
internal sealed class VolumeFigures
{
    private readonly ProblemDefinition problem;
    private readonly double[] model;
    private readonly Focus focus;
    private readonly IReadOnlyList<Arrow> arrows;
    private readonly int[] layers;
    private readonly Plane[] slices;
    private readonly ColourScale colours;
    private readonly bool areSlicesChosen, isSaturated;

    public VolumeFigures(InversionReport report)
    {
        (problem, model, Window) = (report.Problem, report.Solution.Model, new Window(report.Problem.Mesh, report.Problem.Places));
        (Highlight? main, arrows) = (report.Interpretation.Highlight, report.Interpretation.Arrows);
        focus = (main is null ? Focus.Strongest(Window, model) : Focus.On(main, Window)).With(report.Cuts, Window);
        Cross = new CrossSections(Window, focus) { IsChosen = (report.Cuts.Easting ?? report.Cuts.Northing) is not null };
        areSlicesChosen = report.Cuts.Elevations is [_, ..];
        layers = areSlicesChosen
            ? Array.ConvertAll(report.Cuts.Elevations!, problem.Mesh.Axes[2].Locate)
            : Layers(Window.Positions(2), focus, problem.Truth is null ? 6 : 4);
        slices = Array.ConvertAll(layers, layer => Window.Cut(2, layer));
        int[] seen = [.. slices.Concat(Cross.Planes).SelectMany(plane => plane.Cells)];

        // A speck of great contrast would leave the main body too pale to see.
        double limit = main is not null && problem.Truth is null ? 2 * Math.Abs(main.Peak) : double.PositiveInfinity;
        double background = model.Min() > 0 || model.Max() < 0 ? model.Max(Math.Abs) : 0;
        double[] shown = Array.ConvertAll(model.At(seen), value => Math.Clamp(value, -limit - background, limit + background));
        isSaturated = !shown.SequenceEqual(model.At(seen));
        colours = new ColourScale(problem.ModelQuantity, [.. shown, .. problem.Truth?.At(seen) ?? []]);
    }

    public Window Window { get; }

    public CrossSections Cross { get; }

    public Figure Slices()
    {
        string[] levels = Array.ConvertAll(layers, layer => Window.Describe(2, layer));
        string[] headings = [.. levels.Select(level => "At " + level), .. problem.Truth is null ? [] : levels.Select(_ => "True model")];
        Panel[] panels = MapGrid.Create(Window, headings, problem.Truth is null ? 3 : layers.Length);
        for (int i = 0; i < panels.Length; i++)
        {
            Plane slice = slices[i % slices.Length];
            panels[i].Paint(slice.Mesh, (i < slices.Length ? model : problem.Truth!).At(slice.Cells), colours);
        }

        Cross.Mark(panels[Math.Max(0, Array.IndexOf(layers, focus.Layer))]);
        foreach ((double[] at, double[] along) in arrows.Where(arrow => Window.Shows(arrow.At)))
        {
            int nearest = Enumerable.Range(0, layers.Length).MinBy(i => Math.Abs(problem.Mesh.Axes[2].Centre(layers[i]) - at[2]));
            panels[nearest].Arrow(at[0], at[1], along[0], along[1]);
        }

        string caption = "Level slices of the recovered model" + (areSlicesChosen ? "" : " that span its strongest body")
            + (problem.Truth is null ? "." : ", each above the same slice of the true model.")
            + (isSaturated ? " Some cells lie beyond the colours, which end at twice the strongest body's peak." : "")
            + " The dashed lines are those of the sections."
            + (arrows.Count > 0 ? " Arrows show the level part of each body's direction." : "")
            + (problem.Mesh.Count < problem.Mesh.Axes.Aggregate(1, (cells, axis) => cells * axis.Count) ? " Air is white." : "")
            + (Window.IsCropped ? " The mesh's padding beyond the stations is not shown." : "");
        return new Figure(caption, [.. panels, MapGrid.Bar(colours, panels)]);
    }

    public Figure Sections()
    {
        Panel[] panels = Cross.Draw(
            problem.Truth is null ? "Recovered model" : "(a) Recovered model", model, colours, null, problem.Truth is null);
        Cross.Point(panels, arrows);
        if (problem.Truth is { } truth)
        {
            panels = [.. panels, .. Cross.Draw("(b) True model", truth, colours, panels[0])];
        }

        return new Figure(Cross.Caption, [.. panels, MapGrid.Bar(colours, panels)]);
    }

    /// <summary>Evenly spaced layers from the top of a body to its bottom, or beyond if it is thin; one is through its centre.</summary>
    private static int[] Layers(int[] all, Focus focus, int most)
    {
        int count = Math.Min(most, all.Length), centre = Array.IndexOf(all, focus.Layer);
        int first = Array.IndexOf(all, focus.Top), last = Array.IndexOf(all, focus.Bottom);
        while (last - first + 1 < count)
        {
            (first, last) = (Math.Max(0, first - 1), Math.Min(all.Length - 1, last + 1));
        }

        int[] chosen = [.. Enumerable.Range(0, count).Select(i => first + (int)Math.Round((last - first) * i / Math.Max(1.0, count - 1)))];
        chosen[Enumerable.Range(0, count).MinBy(i => Math.Abs(chosen[i] - centre))] = centre;
        return Array.ConvertAll(chosen, index => all[index]);
    }
}
