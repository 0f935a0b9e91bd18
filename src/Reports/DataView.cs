using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>The data and their residuals along one scale: distance where they lie on a line, their number otherwise.</summary>
internal sealed class DataView
{
    private readonly ProblemDefinition problem;
    private readonly Solution solution;
    private readonly double[] positions;
    private readonly double[]? sigma;
    private readonly int[] shown;

    public DataView(ProblemDefinition problem, Solution solution)
    {
        (this.problem, this.solution) = (problem, solution);
        int count = problem.Data.Length;
        if (problem.DataMesh is { Axes: [Axis axis] } series)
        {
            (positions, Along) = ([.. Enumerable.Range(0, count).Select(datum => series.Centre(datum % series.Count, 0))],
                SectionView.Across(axis, []));
        }
        else if (problem is { Stations: [var places, ..], Mesh.Axes.Count: < 3 })
        {
            (positions, Along) = (places, SectionView.Across(problem.Mesh.Axes[0], places));
        }
        else
        {
            (positions, Along) = ([.. Enumerable.Range(1, count).Select(number => (double)number)], Scale.Counting("Datum", count));
        }

        sigma = problem.Sigma
            ?? (problem.Covariance is { } covariance ? [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(covariance[i, i]))]
            : solution.InferredSigma is { } inferred ? [.. Enumerable.Repeat(inferred, count)]
            : null);
        shown = Thinning.Choose(positions, solution.WeightedResiduals);
    }

    public Scale Along { get; }

    /// <summary>Whether the data have standard deviations, given or inferred.</summary>
    public bool HasErrors => sigma is not null;

    public string MisfitLabel => HasErrors ? "Misfit χ²/m" : "Mean squared residual";

    public string FitCaption => Image is not null ? "Observed and predicted data, in the same colours." : "Observed and predicted data"
        + (!HasErrors ? "." : $"; bars show one {(solution.InferredSigma is null ? "" : "inferred ")}standard deviation.") + SampleNote;

    public Quantity ResidualQuantity => HasErrors ? new("Weighted residual") : problem.DataQuantity with { Name = "Residual" };

    /// <summary>How far a scale for the residuals runs to each side of zero.</summary>
    public double ResidualReach => Math.Max(solution.WeightedResiduals.Max(Math.Abs), HasErrors ? 3 : 0);

    public string ResidualCaption => HasErrors
        ? $"Observed less predicted, weighted by the errors: {Numbers.Format(PercentWithinTwo, 3)}% lie within ±2. "
            + (solution.Parts.Count > 0
                ? "Noise alone would leave no pattern, and more than 95% there, since the other terms of the errors take up some of it."
                : "Noise alone would leave about 95% there, and no pattern.")
        : "Observed less predicted, in the unit of the data, whose errors are unknown.";

    private Mesh? Image => problem.DataMesh is { Axes.Count: 2 } pixels ? pixels : null;

    private double PercentWithinTwo => 100.0 * solution.WeightedResiduals.Count(residual => Math.Abs(residual) <= 2) / positions.Length;

    private string SampleNote => shown.Length == positions.Length
        ? ""
        : $" Of {Numbers.Count(positions.Length, "datum", "data")}, an even sample and the worst fitted are drawn.";

    /// <summary>As <see cref="Fit"/>, but data that are an image give two pictures.</summary>
    public Panel[] FitRow(string heading, bool labelled = true) => Image is null
        ? [Fit(heading, labelled)]
        : Images.Row(Image, problem.DataQuantity, above: null, ($"{heading}, observed", problem.Data), ("Predicted", solution.Predicted));

    /// <summary>Observed against predicted, as the first panel of a figure.</summary>
    public Panel Fit(string heading, bool labelled = true)
    {
        double[] x = positions.At(shown), observed = problem.Data.At(shown), predicted = solution.Predicted.At(shown);
        double[] errors = sigma?.At(shown) ?? [];
        IEnumerable<double> barEnds = errors.SelectMany((error, i) => new[] { observed[i] - error, observed[i] + error });
        Scale y = Scale.Around(problem.DataQuantity.ToString(), [.. observed, .. predicted, .. barEnds, .. solution.Regional ?? []]);
        var panel = new Panel(Figure.Row(190), Along with { IsLabelled = labelled }, y) { Heading = heading };
        if (HasErrors)
        {
            panel.ErrorBars(x, observed, errors);
        }

        foreach ((int[] own, string? name, OxyColor? colour) in Curves())
        {
            panel.Dots(positions.At(own), problem.Data.At(own), colour ?? Panel.Ink, name is null ? "Observed" : null);
            panel.Line(positions.At(own), solution.Predicted.At(own), colour ?? Panel.Accent, name ?? "Predicted");
            if (solution.Regional is double[] regional)
            {
                panel.Line(positions.At(own), regional.At(own), Panel.Ink, name is null ? "Regional" : null, thickness: 1.2, dashed: true);
            }
        }

        return panel;
    }

    public Figure Parts()
    {
        Scale y = Scale.Around(problem.DataQuantity.ToString(), [.. solution.Parts.SelectMany(part => part.Values)]);
        var panel = new Panel(Figure.Row(140), Along, y);
        foreach ((int k, ResultColumn part) in solution.Parts.Index())
        {
            panel.Line(positions.At(shown), part.Values.At(shown), k % 2 == 0 ? Panel.Accent : Panel.Ink, part.Name, dashed: k > 1);
        }

        return new Figure(WeightsTable.PartsCaption, panel);
    }

    public Figure Residuals()
    {
        if (Image is not null)
        {
            return new Figure(ResidualCaption, Images.Row(Image, ResidualQuantity, above: null, ("Residuals", solution.WeightedResiduals)));
        }

        double reach = ResidualReach;
        var panel = new Panel(Figure.Row(140), Along, Scale.Around(ResidualQuantity.ToString(), [-reach, reach]));
        panel.Line([Along.Min, Along.Max], [0, 0], Panel.Muted, thickness: 1);
        if (HasErrors)
        {
            panel.Level(-2);
            panel.Level(2, "±2 standard deviations");
        }

        foreach ((int[] own, string? name, OxyColor? colour) in Curves())
        {
            panel.Dots(positions.At(own), solution.WeightedResiduals.At(own), colour ?? Panel.Ink, name);
        }

        return new Figure(ResidualCaption + SampleNote, panel);
    }

    /// <summary>The data that are shown of each component, with its name and colour if there are several.</summary>
    private IEnumerable<(int[] Data, string? Name, OxyColor? Colour)> Curves() => problem.Components.Count < 2 ? [(shown, null, null)]
        : problem.Blocks.Select((block, k) => (
            Array.FindAll(shown, datum => datum >= block.Start.Value && datum < block.End.Value),
            (string?)problem.Components[k],
            (OxyColor?)Panel.Palette[k % Panel.Palette.Length]));
}
