using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>The main figure: the fit to the data above the model, in the form that suits a mesh of one or two axes.</summary>
internal static class ModelFigure
{
    private const string DataHeading = "(a) Data", ModelHeading = "(b) Recovered model", TruthHeading = "(c) True model";

    public static Figure Create(ProblemDefinition problem, double[] model, DataView data, IEnumerable<Arrow> arrows) => problem switch
    {
        { Mesh.Axes.Count: 1 } => Line(problem, model, data),
        { Mesh.Axes.Count: 2, Stations: { } stations } => Section(problem, model, data, new SectionView(problem.Mesh, stations), arrows),
        _ => Image(problem, model, data),
    };

    private static Figure Section(ProblemDefinition problem, double[] model, DataView data, SectionView view, IEnumerable<Arrow> arrows)
    {
        var colours = new ColourScale(problem.ModelQuantity, [.. model, .. problem.Truth ?? []]);
        Panel fit = data.Fit(DataHeading, labelled: false);
        Panel recovered = view.Draw($"{ModelHeading}, {view.Exaggeration}", model, colours, fit, labelled: problem.Truth is null);
        foreach ((double[] at, double[] along) in arrows.Where(arrow => recovered.X.Share(arrow.At[0]) is >= 0 and <= 1))
        {
            recovered.Arrow(at[0], at[1], along[0], along[1]);
        }

        Panel[] truth = problem.Truth is null ? [] : [view.Draw(TruthHeading, problem.Truth, colours, recovered)];
        string caption = Caption(problem, data) + (view.IsCropped ? " The mesh's padding beyond the stations is not shown." : "");
        return new Figure(caption, [fit, recovered, .. truth, colours.Bar(recovered.Frame)]);
    }

    private static Figure Image(ProblemDefinition problem, double[] model, DataView data)
    {
        Panel[] fit = data.FitRow(DataHeading);
        (string, double[])[] truth = problem.Truth is null ? [] : [(TruthHeading, problem.Truth)];
        Panel[] models = Images.Row(problem.Mesh, problem.ModelQuantity, fit[0], [(ModelHeading, model), .. truth]);
        return new Figure(Caption(problem, data), [.. fit, .. models]);
    }

    private static Figure Line(ProblemDefinition problem, double[] model, DataView data)
    {
        Mesh mesh = problem.Mesh;
        double[] centres = [.. Enumerable.Range(0, mesh.Count).Select(cell => mesh.Centre(cell, 0))];
        int[] shown = Thinning.Choose(centres, model);
        bool sharesScale = problem.Stations is not null;
        Scale x = sharesScale ? data.Along : SectionView.Across(mesh.Axes[0], []);
        Scale y = Scale.Around(problem.ModelQuantity.ToString(), [.. model, .. problem.Truth ?? []]);
        Panel[] fit = data.FitRow(DataHeading, labelled: !sharesScale);
        var panel = new Panel(Figure.Row(230, fit[0]), x, y) { Heading = "(b) Model" };
        if (problem.Truth is { } truth)
        {
            panel.Line(centres.At(shown), truth.At(shown), Panel.Ink, "True", thickness: 1.2, dashed: true);
        }

        panel.Line(centres.At(shown), model.At(shown), Panel.Accent, "Recovered");
        return new Figure($"(a) {data.FitCaption} (b) The recovered model.", [.. fit, panel]);
    }

    private static string Caption(ProblemDefinition problem, DataView data) =>
        $"(a) {data.FitCaption} (b) The recovered model." + (problem.Truth is null ? "" : " (c) The true model, in the same colours.");
}
