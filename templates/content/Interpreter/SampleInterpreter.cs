using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Finds the cells that are higher than both their neighbours, in any model along one axis.</summary>
[Interpreter("sample-name", "Lists and marks the peaks of a model along one axis.")]
internal sealed class SampleInterpreter : IInterpreter, IConfigurable<SampleInterpreterOptions>
{
    public SampleInterpreterOptions Options { get; } = new();

    public bool AppliesTo(ProblemDefinition problem) => problem.Mesh.Axes.Count == 1;

    public Interpretation Interpret(InterpretationContext context)
    {
        (Mesh mesh, double[] model) = (context.Problem.Mesh, context.Fit.Model);
        (Quantity place, Quantity value) = (mesh.Axes[0].Quantity, context.Problem.ModelQuantity);
        double[] x = [.. model.Select((_, cell) => mesh.Centre(cell, 0))];
        double least = Options.LeastPeak * model.Max();
        int[] peaks = [.. Enumerable.Range(0, model.Length).Skip(1).SkipLast(1)
            .Where(cell => model[cell] >= least && model[cell] > model[cell - 1] && model[cell] >= model[cell + 1])];
        double[] At(double[] values) => Array.ConvertAll(peaks, cell => values[cell]);

        var table = new ReportTable(
            [$"{place}", $"{value}"], peaks.Select(cell => new[] { ReportPart.Format(x[cell]), ReportPart.Format(model[cell]) }));
        var figure = new ReportPlot(
            "The model, with a dot on each peak.", place, value,
            new PlotSeries("Model", x, model),
            new PlotSeries("Peaks", At(x), At(model)) { Style = SeriesStyle.Dots });
        return new Interpretation { Sections = [new("Peaks", table, figure)], Keys = new() { ["peaks"] = peaks.Length } };
    }
}

internal sealed class SampleInterpreterOptions
{
    [Description("The lowest peak to list, as a share of the greatest value.")]
    [Range(0.0, 1.0)]
    [Flag("--least-peak", "SHARE")]
    public double LeastPeak { get; set; } = 0.1;
}
