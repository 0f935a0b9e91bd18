using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>All that the report of a joint inversion shows.</summary>
/// <param name="Title">What was inverted.</param>
/// <param name="Warnings">Those of all the data sets.</param>
/// <param name="Sets">The report that each set would have alone.</param>
/// <param name="Groups">The indexes of the sets of each property.</param>
internal sealed record JointReport(string Title, IReadOnlyList<string> Warnings, InversionReport[] Sets, int[][] Groups)
{
    public IReadOnlyList<Pass> Passes { get; init; } = [];
}

/// <summary>The report.html of a joint inversion: each property's model, and then each data set's fit.</summary>
internal static class JointPage
{
    private const int MostDots = 3000;

    public static string Render(JointReport joint)
    {
        InversionReport[] properties = Array.ConvertAll(joint.Groups, group => joint.Sets[group[0]]);
        string OfProperty(InversionReport first) => properties.Length == 1 ? "" : $" · {first.Problem.ModelQuantity.Name}";
        static string OfSet(InversionReport set) => $" · {set.Problem.Name}";
        static DataView Data(InversionReport set) => new(set.Problem, set.Solution);

        ModelSections[] models =
            Array.ConvertAll(properties, first => new ModelSections(first, Data(first)) { Suffix = OfProperty(first) });
        Html Fit(InversionReport set) => new ModelSections(set, Data(set)) { Suffix = OfSet(set) }
            .OfData(areDrawn: Array.IndexOf(properties, set) is >= 0 and int property && models[property].DrawsData);
        return Page.Render(
            joint.Title,
            $"{joint.Sets.Length} data sets · {Numbers.Count(properties.Length, "property", "properties")} · "
                + Numbers.Count(properties[0].Problem.Mesh.Count, "cell", "cells"),
            [
                Page.Warnings(joint.Warnings),
                Page.Section("Data sets", Page.Table(["Name", "Problem", "Measures", "Shows", "Data", "χ²/m"], joint.Sets.Select(Row))),
                .. models.Select(model => model.OfModel()),
                properties.Length == 1 ? new Html()
                    : Page.Section("One property against another", properties.Skip(1).Select(other => CrossPlot(properties[0], other))),
                .. joint.Sets.Select(Fit),
                .. models.Select(model => model.OfAppraisal()),
                .. properties.Select(first => InversionPage.Solver(first.Solution, Data(first).MisfitLabel, OfProperty(first))),
                PassTable.Of(joint.Passes),
                .. joint.Sets.Select(set => InversionPage.Settings(set, OfSet(set))),
            ]);
    }

    private static string[] Row(InversionReport set) =>
    [
        set.Problem.Name!, set.ProblemName, set.Problem.DataQuantity.ToString(), set.Problem.ModelQuantity.ToString(),
        Numbers.Format(set.Problem.Data.Length, 9), Numbers.Format(set.Solution.MisfitPerDatum, 3),
    ];

    private static Html CrossPlot(InversionReport first, InversionReport other)
    {
        (double[] x, double[] y) = (first.Solution.Model, other.Solution.Model);
        Scale across = Scale.Around(first.Problem.ModelQuantity.ToString(), x);
        Scale upward = Scale.Around(other.Problem.ModelQuantity.ToString(), y);

        // Cells that would fall on one dot are drawn once, so the background does not crowd out the bodies.
        (int, int) DotOf(int cell) => ((int)(300 * across.Share(x[cell])), (int)(150 * upward.Share(y[cell])));
        int[] cells = [.. Enumerable.Range(0, x.Length).DistinctBy(DotOf)];
        cells = [.. cells.Where((_, k) => k % (1 + (cells.Length / MostDots)) == 0)];
        var panel = new Panel(Figure.Row(320), across, upward);
        panel.Dots(x.At(cells), y.At(cells), Panel.Ink);
        const string Caption =
            "Each dot is a cell. A body's cells lie along a ray from the background, and unlike materials along different rays.";
        return Page.Show(new Figure(Caption, panel), saveAs: "properties.svg");
    }
}
