using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>The observed and the predicted data along those lines of a survey on which they vary most.</summary>
internal static class LineProfiles
{
    private const int MostLines = 4;

    /// <param name="window">The stations.</param>
    /// <param name="lines">The line of each.</param>
    /// <param name="quantity">What the data are.</param>
    /// <param name="observed">A datum for each.</param>
    /// <param name="predicted">Its prediction.</param>
    public static Figure Create(Window window, int[] lines, Quantity quantity, double[] observed, double[] predicted)
    {
        static double Range(double[] values) => values.Max() - values.Min();
        int[][] all = [.. Enumerable.Range(0, lines.Length).GroupBy(station => lines[station]).Select(line => line.ToArray())];
        List<Panel> panels = [];
        foreach (int[] stations in all.OrderByDescending(line => Range(observed.At(line))).Take(MostLines))
        {
            int along = Range(window.Stations[0].At(stations)) >= Range(window.Stations[1].At(stations)) ? 0 : 1;
            int[] line = [.. stations.OrderBy(station => window.Stations[along][station])];
            double[] places = window.Stations[along].At(line);
            Scale span = Scale.Around("", places, margin: 0.02);
            OxyRect column = Figure.Column(panels.Count % 2, 2, 170);
            var frame = new OxyRect(column.Left, panels.Count < 2 ? Figure.Top : Figure.Beneath(panels[0]), column.Width, column.Height);
            Scale upward = Scale.Around(quantity.ToString(), [.. observed.At(line), .. predicted.At(line)]);
            var panel = new Panel(frame, window.Along(along, span.Min, span.Max), upward)
            {
                Heading = "At " + window.DescribePlace(1 - along, window.Stations[1 - along].At(line).Average()),
            };
            int[] shown = Thinning.Choose(places, observed.At(line));
            panel.Dots(places.At(shown), observed.At(line).At(shown), Panel.Ink);
            panel.Line(places.At(shown), predicted.At(line).At(shown), Panel.Accent);
            panels.Add(panel);
        }

        return new Figure(
            $"Observed data as dots, and predicted data in red, along the {panels.Count} of {all.Length} lines on which they vary most.",
            [.. panels]);
    }
}
