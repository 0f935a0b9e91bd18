using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>A model with three axes, as depth slices and sections through its strongest body, in one set of colours.</summary>
internal sealed class VolumeFigures
{
    private readonly InversionReport report;
    private readonly ProblemDefinition problem;
    private readonly double[] model;
    private readonly Focus focus;
    private readonly IReadOnlyList<Arrow> arrows;
    private readonly Slice[] slices;
    private readonly ColourScale colours;
    private readonly string kind;

    public VolumeFigures(InversionReport report)
    {
        (this.report, problem, model) = (report, report.Problem, report.Solution.Model);
        (Highlight? main, arrows, Window) =
            (report.Interpretation.Highlight, report.Interpretation.Arrows, new(problem.Mesh, problem.Places));
        Focus strongest = main is null ? Focus.Strongest(Window, model) : Focus.On(main, Window);
        focus = strongest.With(report.Cuts, Window);
        var slicing = new Slicing(Window);
        Cross = new CrossSections(Window, focus, Math.Min(slicing.Beneath(model), slicing.Beneath(problem.Truth ?? model)))
        {
            IsChosen = (report.Cuts.Easting ?? report.Cuts.Northing) is not null,
        };
        (slices, kind) = report.Cuts.Elevations is [_, ..] chosen
            ? ([.. chosen.Select(problem.Mesh.Axes[2].Locate).Select(slicing.At)], "Level slices of the recovered model")
            : (slicing.Through(strongest, model, problem.Truth is null ? 6 : 4),
                $"{(slicing.IsLevel ? "Level slices" : "Slices that follow the ground")}, from the top of the strongest body down");
        int[] seen = [.. slices.Select(slice => slice.Plane).Concat(Cross.Planes).SelectMany(plane => plane.Cells)];
        colours = problem.Truth is null
            ? ColourScale.ForBodies(problem.ModelQuantity, model.At(seen))
            : new ColourScale(problem.ModelQuantity, [.. model.At(seen), .. problem.Truth.At(seen)]);
    }

    public Window Window { get; }

    public CrossSections Cross { get; }

    public Html View() => new VolumeView(report, Window, focus, colours).Render(Cross.Floor);

    public Figure Slices()
    {
        string[] headings = [.. slices.Select(slice => slice.Heading), .. problem.Truth is null ? [] : slices.Select(_ => "True model")];
        Panel[] panels = MapGrid.Create(Window, headings, problem.Truth is null ? 3 : slices.Length);
        for (int i = 0; i < panels.Length; i++)
        {
            Plane slice = slices[i % slices.Length].Plane;
            panels[i].Paint(slice.Mesh, (i < slices.Length ? model : problem.Truth!).At(slice.Cells), colours);
        }

        IReadOnlyList<Axis> axes = problem.Mesh.Axes;
        Cross.Mark(panels[Slicing.Nearest(slices, focus.Column, focus.Row, axes[2].Centre(focus.Layer))]);
        foreach ((double[] at, double[] along) in arrows.Where(arrow => Window.Shows(arrow.At)))
        {
            int nearest = Slicing.Nearest(slices, Math.Max(0, axes[0].Locate(at[0])), Math.Max(0, axes[1].Locate(at[1])), at[2]);
            panels[nearest].Arrow(at[0], at[1], along[0], along[1]);
        }

        int columns = Window.Positions(0).Length * Window.Positions(1).Length;
        string caption = kind + (problem.Truth is null ? "." : ", each above the same slice of the true model.") + colours.Note
            + " The dashed lines are those of the sections."
            + (arrows.Count > 0 ? " Arrows show the level part of each body's direction." : "")
            + (slices.Any(slice => slice.Plane.Cells.Length < columns) ? " Where there are no cells, it is white." : "")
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
}
