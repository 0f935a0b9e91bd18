using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>The report.html of a study. The first table is always open; other long parts fold away.</summary>
internal static class StudyPage
{
    private const int MostOpenRows = 12;

    public static string Render(StudyReport report, StudyTable[] tables)
    {
        string[] sizes =
        [
            Numbers.Count(report.Cases.Count(), "case", "cases"),
            Numbers.Count(report.Draws, "draw", "draws"),
            Numbers.Count(report.Cases.Sum(each => each.Runs + each.Failed), "run", "runs"),
        ];
        return Page.Render(
            report.Title,
            $"A study by {report.ComparedAxis} · {string.Join(" · ", sizes)}",
            Page.Warnings(report.Warnings),
            Standings(report),
            report.HasErrors ? Section(tables[0], isFolded: false) : new Html(),
            Distributions(report),
            Examples(report),
            Html.Join(tables.Skip(report.HasErrors ? 1 : 0).Select(table => Section(table, table.Rows.Length > MostOpenRows))),
            Page.Section("Settings", Fold("config.json", $"<pre>{report.Configuration}</pre>")));
    }

    /// <summary>Each method's average error, over the rows in which every method has one.</summary>
    private static Html Standings(StudyReport report)
    {
        StudyRow[] rows = [.. report.Rows.Where(row => row.Best is not null && row.Cases.All(each => each.Error.Count > 0))];
        return rows.Length < 2 ? new Html() : Page.Headlines(report.Methods.Select((method, i) => new ReportHeadline(
            method,
            Numbers.Format(rows.Average(row => row.Cases[i].Error.Mean!.Value), 3),
            rows[0].Cases[i].IsYardstick ? "Average error, with α chosen by the true model"
            : $"Average error; best in {Numbers.Format(rows.Count(row => row.IsBest(row.Cases[i])), 7)} "
                + $"of {Numbers.Count(rows.Length, "row", "rows")}")));
    }

    private static Html Section(StudyTable table, bool isFolded)
    {
        // Where many methods leave little room, a line may break before a bracket, and nowhere else.
        static Html Text(string text) => text.AsSpan().IndexOfAny('(', '[') is > 0 and int bracket
            ? (Html)$"{text[..bracket]}<span>{text[bracket..]}</span>"
            : (Html)$"<span>{text}</span>";
        static Html Cell(StudyCell cell) => cell.IsBold ? (Html)$"<b>{Text(cell.Text)}</b>" : Text(cell.Text);
        Html grid = Page.Table(table.Headings, table.Rows.Select(row => row.Select(Cell)), "study");
        Html body = $"""<small>{table.Note}</small><div class="wide">{grid}</div>""";
        return Page.Section(table.Title, isFolded ? Fold(Numbers.Count(table.Rows.Length, "row", "rows"), body) : body);
    }

    private static Html Distributions(StudyReport report)
    {
        Html[] plots = [.. report.Rows
            .Where(row => row.Cases.Any(each => each.Error.Count > 1))
            .Select(row => ErrorBoxes.Draw(row, report.Methods, Describe(report, row)))];
        static Html Grid(IEnumerable<Html> some) => $"""<div class="plots">{Html.Join(some)}</div>""";
        return plots.Length == 0 ? new Html() : Page.Section(
            "Distribution of errors",
            (Html)$"<small>{ErrorBoxes.Legend}</small>",
            Grid(plots.Take(MostOpenRows)),
            plots.Length > MostOpenRows
                ? Fold(Numbers.Count(plots.Length - MostOpenRows, "more row", "more rows"), Grid(plots.Skip(MostOpenRows)))
                : new Html());
    }

    private static Html Examples(StudyReport report)
    {
        string draw = report.Draws > 1 ? ", first draw." : ".";
        Figure[] figures =
            [.. report.Rows.Select(row => ExampleFigure.Create(row, report.Methods, Describe(report, row) + draw)).OfType<Figure>()];
        return figures.Length == 0
            ? new Html()
            : Page.Section(report.HasErrors ? "Example solutions" : "Models side by side", figures.Select(figure => Page.Show(figure)));
    }

    private static string Describe(StudyReport report, StudyRow row) =>
        row.Labels.Length == 0 ? report.Title : string.Join(" · ", report.RowAxes.Zip(row.Labels, StudyReport.Qualify));

    private static Html Fold(string summary, Html content) => $"<details><summary>{summary}</summary>{content}</details>\n";
}
