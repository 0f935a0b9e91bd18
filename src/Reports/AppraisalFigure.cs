using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The resolution and the standard deviation of each cell, and the depth of investigation.</summary>
internal static class AppraisalFigure
{
    private const string Caption = "Linearized about the final model, with its weights and α held and its bounds ignored. "
        + "(a) Resolution: the share of a change in a cell that would show in that cell. "
        + "(b) The standard deviation that noise causes. It leaves out the bias of regularization, "
        + "so it is small where the data say little.";

    /// <summary>The figure for a mesh of one or two axes.</summary>
    public static Figure Create(ProblemDefinition problem, Appraisal appraisal)
    {
        Mesh mesh = problem.Mesh;
        List<Panel> panels = [];
        Panel? above = null;
        foreach ((string heading, Quantity quantity, double[] values) in Parts(problem, appraisal))
        {
            if (mesh.Axes.Count == 1)
            {
                double[] centres = [.. Enumerable.Range(0, mesh.Count).Select(cell => mesh.Centre(cell, 0))];
                above = new Panel(Figure.Row(150, above), SectionView.Across(mesh.Axes[0], []),
                    Scale.Around(quantity.ToString(), [0, .. values]))
                { Heading = heading };
                above.Line(centres, values, Panel.Accent);
                panels.Add(above);
                continue;
            }

            if (problem.Stations is null)
            {
                Panel[] row = Images.Row(mesh, quantity, above, (heading, values));
                panels.AddRange(row);
                above = row[0];
                continue;
            }

            var colours = new ColourScale(quantity, [0, .. values]);
            above = new SectionView(mesh, problem.Stations).Draw(heading, values, colours, above);
            if (appraisal.Doi is double[] doi)
            {
                DrawDepth(above, mesh, doi, "Depth of investigation");
            }

            panels.AddRange(above, colours.Bar(above.Frame));
        }

        return new Figure(Describe(appraisal), [.. panels]);
    }

    /// <summary>The figure for a mesh of three axes, on the model's own sections.</summary>
    public static Figure Create(ProblemDefinition problem, Appraisal appraisal, CrossSections cross)
    {
        List<Panel> panels = [];
        Panel? above = null;
        foreach ((string heading, Quantity quantity, double[] values) in Parts(problem, appraisal))
        {
            var colours = new ColourScale(quantity, [0, .. cross.Seen(values)]);
            Panel[] row = cross.Draw(heading, values, colours, above);
            for (int i = 0; i < row.Length && appraisal.Doi is double[] doi; i++)
            {
                DrawDepth(row[i], cross.Planes[i].Mesh, doi.At(cross.Planes[i].Cells), label: null);
            }

            panels.AddRange([.. row, colours.Bar(row[^1].Frame)]);
            above = row[0];
        }

        return new Figure($"{Describe(appraisal)} The sections are those of the model.", [.. panels]);
    }

    private static (string Heading, Quantity Quantity, double[] Values)[] Parts(ProblemDefinition problem, Appraisal appraisal) =>
    [
        ($"(a) Resolution, {Kind(appraisal)}", new("Resolution"), appraisal.Resolution),
        ($"(b) Standard deviation, {Kind(appraisal)}", problem.ModelQuantity with { Name = "σ" }, appraisal.StandardDeviation),
    ];

    private static string Kind(Appraisal appraisal) => appraisal.IsEstimate ? "linearized, estimated" : "linearized";

    private static string Describe(Appraisal appraisal) => Caption
        + (appraisal.IsEstimate ? " Both are estimates from random probes, so single cells are noisy." : "")
        + (appraisal.Doi is null ? "" : " Nine tenths of what the data resolve in a column lies above the dashed line.");

    /// <summary>Draws where the share of the resolution that lies above passes its level, column by column.</summary>
    private static void DrawDepth(Panel panel, Mesh section, double[] doi, string? label)
    {
        double[] x = [.. Enumerable.Range(0, section.Axes[0].Count).Select(section.Axes[0].Centre)], z = [.. x.Select(_ => double.NaN)];
        for (int cell = 0; cell < section.Count; cell++)
        {
            int below = section.Neighbour(cell, 1);
            if (doi[cell] < Appraisal.DoiLevel && (below < 0 || doi[below] >= Appraisal.DoiLevel))
            {
                z[section.Position(cell, 0)] = below < 0
                    ? section.Centre(cell, 1)
                    : double.Lerp(
                        section.Centre(cell, 1), section.Centre(below, 1), (Appraisal.DoiLevel - doi[cell]) / (doi[below] - doi[cell]));
            }
        }

        panel.Line(x, z, Panel.Ink, label, dashed: true);
    }
}
