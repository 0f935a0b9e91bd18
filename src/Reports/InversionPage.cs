using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The report.html of one inversion.</summary>
internal static class InversionPage
{
    public static string Render(InversionReport report)
    {
        (ProblemDefinition problem, Solution solution) = (report.Problem, report.Solution);
        var data = new DataView(problem, solution);
        string size = $"{Numbers.Count(problem.Data.Length, "datum", "data")}, {Numbers.Count(problem.Mesh.Count, "cell", "cells")}";
        return Page.Render(
            report.Title,
            $"Problem {report.ProblemName} · estimator {report.EstimatorName} · stabilizer {report.StabilizerName} · {size}",
            Page.Warnings(report.Warnings),
            report.Bodies is null ? new Html() : Page.Section("Bodies", BodyTable.Create(problem, report.Bodies)),
            report.Floor is not null ? Floor(report, data) : problem.Mesh.Axes.Count == 3 ? Volume(report, data) : Flat(report, data),
            Page.Section("The solver", Page.Headlines(SolverHeadlines(solution))),
            solution.Curve is { } curve
                ? Page.Section("Choice of α", Page.Show(SolverFigures.Curve(curve, solution.Spectrum, solution.Alpha)))
                : new Html(),
            solution.FirstSpectrum is { } spectrum && SolverFigures.Picard(spectrum, solution.History[0].Alpha) is { } picard
                ? Page.Section("Picard plot", Page.Show(picard))
                : new Html(),
            History(solution.History, MisfitLabel(data)),
            Page.Section("Settings", Page.Table(["Key", "Value"], report.Settings.Select(string[] (pair) => [pair.Key, pair.Value]))));
    }

    private static Html Flat(InversionReport report, DataView data) => Html.Join(
    [
        Page.Section("Data and model", Page.Show(ModelFigure.Create(report.Problem, report.Solution.Model, data), saveAs: "model.svg")),
        Alternatives(report, cross: null),
        Page.Section("Fit", Page.Headlines(FitHeadlines(report, data)), Page.Show(data.Residuals())),
        Facts(report.Problem),
        report.Solution.Appraisal is { } appraisal
            ? Page.Section("Appraisal", Page.Show(AppraisalFigure.Create(report.Problem, appraisal)))
            : new Html(),
    ]);

    private static Html Volume(InversionReport report, DataView data)
    {
        (ProblemDefinition problem, Solution solution) = (report.Problem, report.Solution);
        var volume = new VolumeFigures(report);
        SurveyMaps[] maps = problem.Stations is null ? []
            : [.. problem.Blocks.Select((_, component) => new SurveyMaps(problem, solution, volume.Window, component))];
        return Html.Join(
        [
            Page.Section("Model", Page.Show(volume.Slices(), saveAs: "slices.svg"), Page.Show(volume.Sections(), saveAs: "sections.svg")),
            Alternatives(report, volume.Cross),
            Fit(report, data, maps),
            Facts(problem),
            solution.Appraisal is { } appraisal
                ? Page.Section("Appraisal", Page.Show(AppraisalFigure.Create(problem, appraisal, volume.Cross)))
                : new Html(),
        ]);
    }

    private static Html Floor(InversionReport report, DataView data)
    {
        var figures = new FloorFigures(report.Problem, report.Solution.Model, report.Floor!);
        bool isProfile = report.Floor!.Basin.IsProfile;
        Html[] drawings = isProfile
            ? [Page.Show(figures.Section(data), saveAs: "model.svg")]
            : [Page.Show(figures.Map(), saveAs: "model.svg"), Page.Show(figures.BandMap(), saveAs: "band.svg")];
        return Html.Join(
        [
            Page.Section("The floor", [Page.Headlines(figures.Headlines()), .. drawings]),
            isProfile
                ? Page.Section("Fit", Page.Headlines(FitHeadlines(report, data)), Page.Show(data.Residuals()))
                : Fit(report, data, new SurveyMaps(report.Problem, report.Solution, figures.Window)),
            Facts(report.Problem),
            report.Solution.Appraisal is { } appraisal
                ? Page.Section("Appraisal", Page.Show(AppraisalFigure.Create(report.Problem with { Stations = null }, appraisal)))
                : new Html(),
        ]);
    }

    private static Html Fit(InversionReport report, DataView data, params SurveyMaps[] maps)
    {
        static Html[] Show(Figure fit, Figure residuals, string suffix) =>
            [Page.Show(fit, saveAs: $"data{suffix}.svg"), Page.Show(residuals, saveAs: $"residuals{suffix}.svg")];
        IEnumerable<Html> figures = maps.Length == 0
            ? Show(new Figure(data.FitCaption, data.FitRow("Data")), data.Residuals(), "")
            : maps.SelectMany(map => Show(map.Fit(), map.Residuals(data), map.Suffix));
        return Page.Section("Fit", [Page.Headlines(FitHeadlines(report, data)), .. figures]);
    }

    private static Html Alternatives(InversionReport report, CrossSections? cross) => (report.Shallow ?? report.Deep) is null
        ? new Html()
        : Page.Section("How deep?", Page.Show(AlternativesFigure.Create(report, cross), saveAs: "alternatives.svg"));

    private static Html Facts(ProblemDefinition problem) => problem.Facts.Count == 0
        ? new Html()
        : Page.Section(
            "What was used", Page.Table(["Subject", "As taken"], problem.Facts.Select(string[] (fact) => [fact.Key, fact.Value])));

    private static Headline[] SolverHeadlines(Solution solution) =>
    [
        new("Regularization α", Numbers.Format(solution.Alpha), Describe(solution.History[^1].Status)),
        new("Steps", Numbers.Format(solution.History.Count, 7),
            solution.Converged ? "The stopping rule was met" : "Not converged: see the warnings"),
    ];

    private static List<Headline> FitHeadlines(InversionReport report, DataView data)
    {
        Solution solution = report.Solution;
        string fit = !data.HasErrors ? "The errors are unknown, so the fit cannot be judged"
            : solution.InferredSigma is null ? "Near 1 when the data are fitted to their noise"
            : "Measured against the inferred noise";
        double[] observed = report.Problem.Data;
        List<Headline> lines =
        [
            new((report.Problem.DataQuantity with { Name = "RMS residual" }).ToString(), Numbers.Format(solution.RmsResidual(observed), 3),
                $"The data span {Numbers.Format(observed.Max() - observed.Min(), 3)}"),
            new(MisfitLabel(data), Numbers.Format(solution.MisfitPerDatum, 3), fit),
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

    private static Html History(IReadOnlyList<SolverStep> steps, string misfitLabel) => Page.Section(
        "History",
        steps.Count > 1 ? Page.Show(SolverFigures.History(steps, misfitLabel)) : new Html(),
        Page.Table(["Step", "α", misfitLabel, "Penalty", "Change", "Evaluations", "How α came about"], steps.Select(Row), numeric: true));

    private static string[] Row(SolverStep step) =>
    [
        Numbers.Format(step.Iteration, 7), Numbers.Format(step.Alpha), Numbers.Format(step.MisfitPerDatum), Numbers.Format(step.Penalty),
        Numbers.Format(step.Change, 3), step.Evaluations > 0 ? Numbers.Format(step.Evaluations, 7) : "–", Describe(step.Status),
    ];

    private static string MisfitLabel(DataView data) => data.HasErrors ? "Misfit χ²/m" : "Mean squared residual";

    private static string Describe(EstimateStatus status) => status switch
    {
        EstimateStatus.Found => "Found by the estimator",
        EstimateStatus.NoRoot => "No root: the closest end of the range",
        EstimateStatus.OnEdge => "On the edge of the range searched",
        EstimateStatus.Guarded => "Held up by the guard against fitting noise",
        EstimateStatus.Fixed => "Fixed in the settings",
        _ => status.ToString(),
    };
}
