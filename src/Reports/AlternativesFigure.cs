using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The chosen model between a shallower and a deeper one, in one set of colours.</summary>
internal static class AlternativesFigure
{
    /// <param name="report">A report with at least one alternative.</param>
    /// <param name="cross">The sections of a 3D model; null for a profile.</param>
    public static Figure Create(InversionReport report, CrossSections? cross)
    {
        (string Name, Solution? Solution)[] all = [("Shallower", report.Shallow), ("Chosen", report.Solution), ("Deeper", report.Deep)];
        (string Heading, double[] Model)[] models = [.. all.Where(each => each.Solution is not null)
            .Select(each => ($"{each.Name}, χ²/m {Numbers.Format(each.Solution!.MisfitPerDatum, 2)}", each.Solution.Model))];
        var colours = new ColourScale(report.Problem.ModelQuantity, [.. models.SelectMany(each => cross?.Seen(each.Model) ?? each.Model)]);
        List<Panel> panels = [];
        Panel? above = null;
        foreach ((string heading, double[] model) in models)
        {
            bool isLast = model == models[^1].Model;
            Panel[] row = cross?.Draw(heading, model, colours, above, isLast)
                ?? [new SectionView(report.Problem.Mesh, report.Problem.Stations!).Draw(heading, model, colours, above, isLast)];
            panels.AddRange(row);
            above = row[0];
        }

        return new Figure(
            "Models that fit the data equally well. The others were found by making depth dearer and cheaper than the chosen one did.",
            [.. panels, colours.Bar(panels[panels.Count / models.Length - 1].Frame)]);
    }
}
