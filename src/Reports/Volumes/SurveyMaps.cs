using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>The data and the residuals of a survey that covers an area, or of one of its components.</summary>
internal sealed class SurveyMaps(ProblemDefinition problem, Solution solution, Window window, int component = 0)
{
    private readonly StationMap map = new(window, hasLines: LinesOf(problem) is not null);
    private readonly Range block = problem.Blocks[component];

    /// <summary>What follows the name of a figure's file.</summary>
    public string Suffix => component == 0 ? "" : $"-{component + 1}";

    private string Label => problem.Components is [] ? "" : $" {problem.Components[component]}";

    public Figure Fit()
    {
        double[][] fields =
            [.. new[] { problem.Data, solution.Predicted, solution.Regional }.OfType<double[]>().Select(field => field[block])];
        string[] headings = ["(a) Observed" + Label, "(b) Predicted" + Label, "(c) Regional field"];
        var colours = ColourScale.ForData(problem.DataQuantity, [.. fields.SelectMany(field => field)]);
        Panel[] panels = MapGrid.Create(window, headings[..fields.Length], fields.Length);
        for (int i = 0; i < panels.Length; i++)
        {
            map.Draw(panels[i], fields[i], colours);
        }

        string caption = "(a) The observed data. (b) The data that the model predicts"
            + (solution.Regional is null ? "." : ", with (c) the regional field added.");
        return new Figure($"{caption} {map.Note}{colours.Note}", [.. panels, MapGrid.Bar(colours, panels)]);
    }

    /// <summary>Null unless the survey has lines.</summary>
    public Figure? Lines() => LinesOf(problem) is int[] lines
        ? LineProfiles.Create(window, lines[block], problem.DataQuantity, problem.Data[block], solution.Predicted[block])
        : null;

    public Figure Parts()
    {
        var colours = ColourScale.ForData(problem.DataQuantity, [.. solution.Parts.SelectMany(part => part.Values[block])]);
        Panel[] panels = MapGrid.Create(window, [.. solution.Parts.Select(part => part.Name + Label)], columns: 2);
        foreach ((Panel panel, ResultColumn part) in panels.Zip(solution.Parts))
        {
            map.Draw(panel, part.Values[block], colours);
        }

        return new Figure(WeightsTable.PartsCaption + colours.Note, [.. panels, MapGrid.Bar(colours, panels)]);
    }

    public Figure Residuals(DataView data)
    {
        const double RoomForBar = 190;
        double[] sizes = [.. solution.WeightedResiduals[block].Select(Math.Abs).Order()];
        double reach = Math.Min(data.ResidualReach, Math.Max(2 * sizes[^(1 + (sizes.Length / 100))], data.HasErrors ? 4 : 0));
        var colours = new ColourScale(data.ResidualQuantity, [-reach, reach]);
        Panel plan = MapGrid.Create(window, ["(a) Residuals" + Label], columns: 2)[0], bar = MapGrid.Bar(colours, plan);
        map.Draw(plan, solution.WeightedResiduals[block], colours);
        double left = Figure.Left + (Figure.RowWidth / 2) + RoomForBar;
        var frame = new OxyRect(left, Figure.Top, Figure.Left + Figure.RowWidth + 80 - left, bar.Frame.Height);
        Panel histogram = Histogram(frame, Scale.Around(data.ResidualQuantity.ToString(), [-reach, reach]), data.HasErrors);
        string key = data.HasErrors ? ", and in red that of noise alone." : ".";
        string beyond = sizes[^1] > reach ? $" The largest, {Numbers.Format(sizes[^1], 3)} in size, lies beyond both scales." : "";
        return new Figure($"(a) {data.ResidualCaption} (b) Their distribution{key}{beyond}", plan, bar, histogram);
    }

    private static int[]? LinesOf(ProblemDefinition problem) =>
        problem.ErrorTerms.Select(term => term.Groups).OfType<int[]>().FirstOrDefault();

    private Panel Histogram(OxyRect frame, Scale range, bool withNormal)
    {
        const int Samples = 241;
        double[] residuals = solution.WeightedResiduals[block];
        Axis bins = Axis.Uniform(new Quantity(""), range.Min, range.Max, Math.Clamp((int)Math.Sqrt(residuals.Length) | 1, 9, 61));
        double[] counts = new double[bins.Count];
        foreach (double residual in residuals)
        {
            counts[bins.Locate(residual) is >= 0 and int bin ? bin : residual < 0 ? 0 : ^1]++;
        }

        double[] x = new double[2 * bins.Count], y = new double[x.Length], along = new double[Samples], normal = new double[Samples];
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (bins.Edges[(i + 1) / 2], counts[i / 2]);
        }

        for (int i = 0; i < Samples && withNormal; i++)
        {
            along[i] = double.Lerp(range.Min, range.Max, i / (Samples - 1.0));
            normal[i] = residuals.Length * Math.Min(1, bins.Width(0) / Math.Sqrt(2 * Math.PI)) * Math.Exp(-along[i] * along[i] / 2);
        }

        var count = new Scale("Stations", 0, 1.06 * Scale.Extent([.. counts, .. normal]).Max) { IsCount = true };
        var panel = new Panel(frame, range, count) { Heading = "(b) Distribution" };
        panel.Line(x, y, Panel.Ink, thickness: 1.2);
        if (withNormal)
        {
            panel.Line(along, normal, Panel.Accent);
        }

        return panel;
    }
}
