using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The report.html of one inversion.</summary>
internal static class InversionPage
{
    public static string Render(InversionReport report)
    {
        (ProblemDefinition problem, var data) = (report.Problem, new DataView(report.Problem, report.Solution));
        var sections = new ModelSections(report, data);
        string size = $"{Numbers.Count(problem.Data.Length, "datum", "data")}, {Numbers.Count(problem.Mesh.Count, "cell", "cells")}";
        string solver = report.SolverName is null ? "" : $" · solver {report.SolverName}";
        return Page.Render(
            report.Title,
            $"Problem {report.ProblemName}{solver} · estimator {report.EstimatorName} · stabilizer {report.StabilizerName} · {size}",
            Page.Warnings(report.Warnings),
            sections.OfModel(),
            sections.OfData(sections.DrawsData),
            sections.OfAppraisal(),
            Solver(report.Solution, data.MisfitLabel),
            PassTable.Of(report.Passes),
            Settings(report));
    }

    public static Html Solver(Solution solution, string misfitLabel, string suffix = "") => Html.Join(
    [
        Page.Section("The solver" + suffix, Page.Headlines(SolverHeadlines(solution))),
        solution.Curve is { } curve
            ? Page.Section("Choice of α" + suffix, Page.Show(SolverFigures.Curve(curve, solution.Spectrum, solution.Alpha)))
            : new Html(),
        solution.FirstSpectrum is { } spectrum && SolverFigures.Picard(spectrum, solution.History[0].Alpha) is { } picard
            ? Page.Section("Picard plot" + suffix, Page.Show(picard))
            : new Html(),
        History(solution.History, misfitLabel, suffix),
    ]);

    public static Html Settings(InversionReport report, string suffix = "") =>
        Page.Section("Settings" + suffix, Page.Table(["Key", "Value"], report.Settings.Select(string[] (pair) => [pair.Key, pair.Value])));

    private static ReportHeadline[] SolverHeadlines(Solution solution) =>
    [
        new("Regularization α", Numbers.Format(solution.Alpha), Describe(solution.History[^1].Status)),
        new("Steps", Numbers.Format(solution.History.Count, 7),
            solution.Converged ? "The stopping rule was met" : "Not converged: see the warnings"),
        .. new[] { solution.PathStep }.OfType<int>()
            .Select(step => new ReportHeadline("Solution", Numbers.Format(step, 7), "Its number on the solver's own path")),
    ];

    private static Html History(IReadOnlyList<SolverStep> steps, string misfitLabel, string suffix) => Page.Section(
        "History" + suffix,
        steps.Count > 1 ? Page.Show(SolverFigures.History(steps, misfitLabel)) : new Html(),
        Page.Table(["Step", "α", misfitLabel, "Penalty", "Change", "Evaluations", "How α came about"], steps.Select(Row), numeric: true));

    private static string[] Row(SolverStep step) =>
    [
        Numbers.Format(step.Iteration, 7), Numbers.Format(step.Alpha), Numbers.Format(step.MisfitPerDatum), Numbers.Format(step.Penalty),
        Numbers.Format(step.Change, 3), step.Evaluations > 0 ? Numbers.Format(step.Evaluations, 7) : "–", Describe(step.Status),
    ];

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
