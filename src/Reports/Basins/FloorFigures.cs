using Chi2Plugins.Geophysics;
using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>A basin's floor: in section under its profile, or as a contoured map.</summary>
internal sealed class FloorFigures(ProblemDefinition problem, double[] thickness, FloorReport floor)
{
    private static readonly OxyColor FillColour = OxyColor.FromRgb(0xf6, 0xe8, 0xc3), BandColour = OxyColor.FromRgb(0xf3, 0xc4, 0xb0);
    private static readonly OxyColor WellColour = OxyColor.FromRgb(0x1a, 0x5f, 0xa8);

    private Basin Basin => floor.Basin;

    /// <summary>For a map: the columns as one layer of a volume, which is what maps of stations are drawn over.</summary>
    public Window Window => new(new Mesh([.. Basin.Mesh.Axes, new Axis(new("Elevation", "m"), [0, -1])]), problem.Stations);

    public Headline[] Headlines()
    {
        int deepest = Array.IndexOf(thickness, thickness.Max());
        static string Metres(double? depth) => depth is double known ? Numbers.Format(known, 3) : "No fit";
        return
        [
            new("Greatest depth (m)", Metres(thickness[deepest]), $"{Metres(floor.Thinnest[deepest])} to {Metres(floor.Thickest[deepest])} "
                + $"within the band, at elevation {Numbers.Format(Math.Round(Basin.Ground[deepest] - thickness[deepest]), 7)} m"),
            new("If the contrast is 20% weaker", Metres(floor.DepthIfWeaker), "The greatest depth, in metres"),
            new("If it is 20% stronger", Metres(floor.DepthIfStronger), "The greatest depth, in metres"),
        ];
    }

    public Figure Section(DataView data)
    {
        double[] x = [.. Enumerable.Range(0, thickness.Length).Select(column => Basin.Mesh.Centre(column, 0))];
        double[] bottom = Basin.Floor(thickness), lowest = Basin.Floor(floor.Thickest), truth = Basin.Floor(problem.Truth ?? thickness);
        Panel fit = data.Fit("(a) Data", labelled: false);
        var upward = Scale.Around("Elevation (m)", [.. Basin.Ground, .. lowest, .. truth, .. Basin.Stations.Z]);
        var panel = new Panel(Figure.Row(280, fit), data.Along, upward);
        panel.Heading = "(b) Floor, " + SectionView.Describe(panel.Frame.Height / upward.Length / (panel.Frame.Width / data.Along.Length));
        panel.Shade(x, Basin.Ground, bottom, FillColour, "Fill");
        panel.Shade(x, Basin.Floor(floor.Thinnest), lowest, BandColour, "Band");
        panel.Line(x, Basin.Ground, Panel.Ink, "Ground", thickness: 0.9);
        panel.Line(x, bottom, Panel.Accent, "Floor");
        if (problem.Truth is not null)
        {
            panel.Line(x, truth, Panel.Ink, "True", thickness: 1.2, dashed: true);
        }

        foreach (Well well in Basin.Wells)
        {
            double ground = Basin.Ground[well.Column];
            panel.Line([well.X, well.X], [ground, ground - well.Depth], WellColour,
                well == Basin.Wells[0] ? "Wells" : null, 1.2, !well.Reached);
        }

        Well[] met = Array.FindAll(Basin.Wells, well => well.Reached);
        panel.Dots([.. met.Select(well => well.X)], [.. met.Select(well => Basin.Ground[well.Column] - well.Depth)], WellColour);
        return new Figure($"(a) {data.FitCaption} (b) The floor of the basin. {BandCaption}"
            + (Basin.Wells.Length > 0 ? " A well ends in a dot where it met bedrock, and is dashed if it stopped short." : ""), fit, panel);
    }

    public Figure Map()
    {
        var colours = new ColourScale(problem.ModelQuantity, [0, .. thickness]);
        Panel map = MapGrid.Create(Window, ["Depth to bedrock"], columns: 1)[0];
        map.Paint(Basin.Mesh, thickness, colours);
        double[] levels = [.. new Scale("", 0, Math.Max(thickness.Max(), 1e-9)).Ticks(8).Where(level => level > 0)];
        foreach ((int index, double level) in levels.Index())
        {
            (double[] x, double[] y) = Contours.At(Basin.Mesh, thickness, level);
            map.Line(x, y, Panel.Ink, thickness: 0.7);
            if (x.Length > 0)
            {
                // Each label lies in another direction, so that those of close contours do not collide.
                (double north, double east) = Math.SinCos(2.4 * index);
                int place = Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i])).MaxBy(i => (east * x[i]) + (north * y[i]));
                map.Label(x[place], y[place], Numbers.Format(level), default);
            }
        }

        map.Discs([.. Basin.Wells.Select(well => well.X)], [.. Basin.Wells.Select(well => well.Y)],
            [.. Basin.Wells.Select(well => well.Reached ? WellColour : OxyColors.White)], radius: 3.5);
        return new Figure($"The depth of the floor below the ground, with contours every {Numbers.Format(levels.FirstOrDefault())} m."
            + (Basin.Wells.Length > 0 ? " Wells are blue where they met bedrock, and white if they stopped short." : ""),
            map, MapGrid.Bar(colours, map));
    }

    public Figure BandMap()
    {
        double[] half = [.. floor.Thickest.Zip(floor.Thinnest, (most, least) => (most - least) / 2)];
        var colours = new ColourScale(new Quantity("Half the band", "m"), [0, .. half]);
        Panel map = MapGrid.Create(Window, ["Uncertainty"], columns: 2)[0];
        map.Paint(Basin.Mesh, half, colours);
        return new Figure($"How far up or down the floor may lie. {BandCaption}", map, MapGrid.Bar(colours, map));
    }

    private static string BandCaption =>
        "The band is 2.5 standard deviations to each side. It covers the noise and the smoothing, but not an error in the contrast.";
}
