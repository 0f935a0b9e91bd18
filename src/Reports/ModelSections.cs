using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The sections of a report that show the model and its fit, with those of the interpreters in their places.</summary>
internal sealed class ModelSections
{
    private readonly InversionReport report;
    private readonly DataView data;
    private readonly VolumeFigures? volume;

    /// <summary>For a surface over an area: its cells as one layer of a volume, which is what maps are drawn over.</summary>
    private readonly Window? plan;

    private readonly InterpretedFigures figures;

    public ModelSections(InversionReport report, DataView data)
    {
        (this.report, this.data) = (report, data);
        volume = Problem.Mesh.Axes.Count == 3 ? new VolumeFigures(report) : null;
        plan = report.Interpretation.Surface is not null && Problem is { Mesh.Axes.Count: 2, Stations.Length: > 1 }
            ? new Window(new Mesh([.. Problem.Mesh.Axes, new Axis(new("Elevation", "m"), [0, -1])]), Problem.Places)
            : null;
        figures = new InterpretedFigures(Problem, data, volume?.Cross, plan);
    }

    private ProblemDefinition Problem => report.Problem;

    /// <summary>What follows each heading, in a report of several.</summary>
    public string Suffix { get; init; } = "";

    private ILookup<SectionPlace, ReportSection> Added => report.Interpretation.Sections.ToLookup(section => section.Place);

    /// <summary>Whether the pictures of the model show the data too.</summary>
    public bool DrawsData => Added.Contains(SectionPlace.InPlaceOfModel)
        ? Added[SectionPlace.InPlaceOfModel].SelectMany(section => section.Parts).Any(part => part is ReportPlot { Across: null })
        : volume is null && plan is null;

    public Html OfModel() => Html.Join(
    [
        .. Added[SectionPlace.BeforeModel].Select(Show),
        .. Added.Contains(SectionPlace.InPlaceOfModel) ? Added[SectionPlace.InPlaceOfModel].Select(Show) : [Model()],
        .. Added[SectionPlace.AfterModel].Select(Show),
    ]);

    public Html OfData(bool areDrawn) => Html.Join(
    [
        Section("Fit", [Page.Headlines(FitHeadlines()), .. areDrawn ? [Page.Show(data.Residuals())] : DataAndResiduals()]),
        Weights(),
        Facts(),
    ]);

    public Html OfAppraisal() =>
        report.Solution.Appraisal is Appraisal appraisal ? Section("Appraisal", Page.Show(Draw(appraisal))) : new();

    private Html Section(string heading, params IEnumerable<Html> parts) => Page.Section(heading + Suffix, parts);

    private Html Model()
    {
        double[] model = report.Solution.Model;
        if (volume is not null)
        {
            return Section(
                "Model", volume.View(), Page.Show(volume.Slices(), "slices.svg"), Page.Show(volume.Sections(), "sections.svg"));
        }

        return plan is null
            ? Section("Data and model", Page.Show(ModelFigure.Create(Problem, model, data, report.Interpretation.Arrows), "model.svg"))
            : Section("Model", Show(new ReportMap("The recovered model.", Problem.ModelQuantity, [new("Model", model)])));
    }

    private Html Show(ReportSection section) => Section(section.Heading, section.Parts.Select(Show));

    private Html Show(ReportPart part) => part switch
    {
        ReportText { IsSmall: true } text => $"<small>{text.Text}</small>",
        ReportText text => $"<p>{text.Text}</p>",
        ReportTable table => Page.WideTable([.. table.Headings], table.Rows),
        ReportHeadlines row => Page.Headlines(row.Headlines),
        ReportPlot plot => Page.Show(figures.Draw(plot), plot.FileName),
        ReportMap map => Page.Show(figures.Draw(map), map.FileName),
        _ => throw new ArgumentOutOfRangeException(nameof(part)),
    };

    private IEnumerable<Html> DataAndResiduals()
    {
        static Html[] Pair(Figure fit, Figure residuals, string suffix) =>
            [Page.Show(fit, saveAs: $"data{suffix}.svg"), Page.Show(residuals, saveAs: $"residuals{suffix}.svg")];

        static IEnumerable<Html> Lines(SurveyMaps map) => map.Lines() is Figure lines ? [Page.Show(lines, $"lines{map.Suffix}.svg")] : [];

        return Maps()?.SelectMany(map => Pair(map.Fit(), map.Residuals(data), map.Suffix).Concat(Lines(map)))
            ?? Pair(new Figure(data.FitCaption, data.FitRow("Data")), data.Residuals(), "");
    }

    /// <summary>Those of each component; null unless the data cover an area.</summary>
    private IEnumerable<SurveyMaps>? Maps() => Problem.Stations is not null && (volume?.Window ?? plan) is Window window
        ? Problem.Blocks.Select((_, component) => new SurveyMaps(Problem, report.Solution, window, component))
        : null;

    private Html Weights() => report.Solution.Weights.Count == 0 ? new Html() : Section(
        "Found with the model",
        [
            WeightsTable.Of(report.Solution, Problem.DataQuantity, Problem.Stations is null ? "" : Problem.Mesh.Axes[0].Quantity.Unit),
            .. report.Solution.Parts.Count == 0 ? []
                : Maps()?.Select(map => Page.Show(map.Parts(), saveAs: $"errors{map.Suffix}.svg"))
                    ?? [Page.Show(data.Parts(), saveAs: "errors.svg")],
        ]);

    private Figure Draw(Appraisal appraisal) => volume is null
        ? AppraisalFigure.Create(plan is null ? Problem : Problem with { Stations = null }, appraisal)
        : AppraisalFigure.Create(Problem, appraisal, volume.Cross);

    private Html Facts() => Problem.Facts.Count == 0
        ? new Html()
        : Section(
            "What was used", Page.Table(["Subject", "As taken"], Problem.Facts.Select(string[] (fact) => [fact.Key, fact.Value])));

    private List<ReportHeadline> FitHeadlines()
    {
        Solution solution = report.Solution;
        string fit = !data.HasErrors ? "The errors are unknown, so the fit cannot be judged"
            : solution.InferredSigma is null ? "Near 1 when the data are fitted to their noise"
            : "Measured against the inferred noise";
        double[] observed = report.Problem.Data;
        List<ReportHeadline> lines =
        [
            new((report.Problem.DataQuantity with { Name = "RMS residual" }).ToString(), Numbers.Format(solution.RmsResidual(observed), 3),
                $"The data span {Numbers.Format(observed.Max() - observed.Min(), 3)}"),
            new(data.MisfitLabel, Numbers.Format(solution.MisfitPerDatum, 3), fit),
        ];
        if (solution.InferredSigma is { } sigma)
        {
            var noise = report.Problem.DataQuantity with { Name = "Noise σ" };
            lines.Add(new(noise.ToString(), Numbers.Format(sigma, 3), "Inferred from the data"));
        }

        if (report.RelativeError is { } error)
        {
            lines.Add(new("Relative error", Numbers.Format(error, 3), "Distance from the true model, over that model's length"));
        }

        return lines;
    }
}
