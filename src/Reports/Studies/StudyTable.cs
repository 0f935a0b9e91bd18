using System.Globalization;

namespace Chi2Plugins.Reports;

/// <summary>A table of a study as plain text, to be set in the terminal, HTML, Markdown or LaTeX.</summary>
/// <param name="Title">What it tabulates.</param>
/// <param name="Note">How to read it.</param>
/// <param name="LabelColumns">How many leading columns hold labels; numbers follow.</param>
/// <param name="Headings">One for each column.</param>
/// <param name="Rows">The cells.</param>
internal sealed record StudyTable(string Title, string Note, int LabelColumns, string[] Headings, StudyCell[][] Rows)
{
    private const string None = "–";

    /// <summary>The tables for which the study has figures, the most telling first.</summary>
    public static StudyTable[] All(StudyReport report) =>
    [
        .. new[]
        {
            report.HasErrors ? Errors(report) : null,
            Differences(report),
            Of(report, "Final α", each => each.Alpha),
            Of(report, "Steps", each => each.Steps),
            Of(report, "Misfit χ²/m", each => each.Misfit),
            Of(report, "Inferred σ", each => each.InferredSigma),
            Counts(report, "Guarded runs", "The runs whose final α the guard held up.", each => each.Guarded),
            Counts(report, "Failed runs", "They are left out of all other figures.", each => each.Failed),
        }.OfType<StudyTable>(),
    ];

    public static StudyTable Errors(StudyReport report) => Create(
        report,
        "Relative error",
        Spread(report) + (report.Methods.Length > 1 ? " The best of each row is bold." : "")
            + (report.Cases.Any(each => each.IsYardstick) ? " The ideal α was chosen by the true model, and does not compete." : ""),
        (row, each) => new(MeanAndDeviation(each.Error, Decimals(each.Error.Mean)) + Failures(each), row.IsBest(each)));

    /// <summary>Each method's error less the best one's, draw by draw; null if there are no such pairs.</summary>
    private static StudyTable? Differences(StudyReport report) =>
        report.Draws < 2 || report.Rows.All(row => row.Best is null) ? null : Create(
        report,
        "Paired differences",
        "Each error less that of the row's best method on the same draw: the mean and its 95% confidence interval. "
        + "An asterisk marks an interval that lies above zero. The intervals make no allowance for having picked the best.",
        (row, each) => row.IsBest(each)
            ? new("best", IsBold: true)
            : new(row.Best is null ? None : Interval(each.Error.Less(row.Best.Error))));

    private static StudyTable? Of(StudyReport report, string title, Func<CaseSummary, Sample> quantity) =>
        report.Cases.All(each => quantity(each).Count == 0) ? null : Create(
            report, title, Spread(report), (_, each) => new(MeanAndDeviation(quantity(each), value => Numbers.Format(value, 3))));

    private static StudyTable? Counts(StudyReport report, string title, string note, Func<CaseSummary, int> count) =>
        report.Cases.All(each => count(each) == 0) ? null : Create(report, title, note, (_, each) => new(Numbers.Format(count(each), 7)));

    private static StudyTable Create(StudyReport report, string title, string note, Func<StudyRow, CaseSummary, StudyCell> cell) => new(
        title,
        note,
        report.RowAxes.Length,
        [.. report.RowAxes, .. report.Methods],
        [.. report.Rows.Select(
            StudyCell[] (row) => [.. row.Labels.Select(label => new StudyCell(label)), .. row.Cases.Select(each => cell(row, each))])]);

    private static string Spread(StudyReport report) =>
        report.Draws > 1 ? $"Mean (standard deviation) over {Numbers.Count(report.Draws, "draw", "draws")}." : "One run for each case.";

    private static string Failures(CaseSummary each) => each.Failed == 0 ? "" : $", {Numbers.Format(each.Failed, 7)} failed";

    private static string MeanAndDeviation(Sample sample, Func<double, string> format) =>
        sample.Mean is not double mean ? None
        : sample.Deviation is double deviation ? $"{format(mean)} ({format(deviation)})"
        : format(mean);

    private static string Interval(Sample difference)
    {
        if (difference is not { Mean: double mean, Margin: double margin })
        {
            return None;
        }

        Func<double, string> format = Decimals(Math.Abs(mean) + margin);
        return $"{format(mean)} [{format(mean - margin)}, {format(mean + margin)}]{(mean > margin ? "*" : "")}";
    }

    /// <summary>Three decimals, so that columns line up, unless numbers of this size need another form.</summary>
    private static Func<double, string> Decimals(double? size) => size is >= 0.005 and < 1000
        ? value => value.ToString("F3", CultureInfo.InvariantCulture).Replace('-', '−')
        : value => Numbers.Format(value, 2);
}

internal sealed record StudyCell(string Text, bool IsBold = false);
