using System.Text.Json.Nodes;

namespace Chi2Plugins.Geophysics;

/// <summary>Puts a basin's floor into the results: in section under its profile, or as a contoured map.</summary>
internal sealed class FloorReport(InterpretationContext context, Floor floor)
{
    private const int Ink = 0x1c2430, Red = 0xd1491f, Blue = 0x1a5fa8, White = 0xffffff, Sand = 0xf6e8c3, Pink = 0xf3c4b0;

    private const string BandCaption =
        "The band is 2.5 standard deviations to each side. It covers the noise, the smoothing and any level that no well ties down, "
        + "but not an error in the contrast.";

    private Basin Basin => floor.Basin;

    private double[] Thickness => context.Fit.Model;

    public Interpretation ToInterpretation() => new()
    {
        Sections =
        [
            new("The floor", Basin.IsProfile ? [Headlines(), Section()] : [Headlines(), Map(), BandMap()])
            {
                Place = SectionPlace.InPlaceOfModel,
            },
        ],
        Keys = new()
        {
            ["basin"] = new JsonObject
            {
                ["greatestDepth"] = Thickness.Max(),
                ["greatestDepthIfWeaker"] = floor.DepthIfWeaker,
                ["greatestDepthIfStronger"] = floor.DepthIfStronger,
            },
        },
        Surface = new("floor", Basin.Floor(Thickness)),
        ModelColumns = [new("thinnest", floor.Thinnest), new("thickest", floor.Thickest)],
    };

    private static string Metres(double? depth) => depth is double known ? ReportPart.Format(known, 3) : "No fit";

    private ReportHeadlines Headlines()
    {
        int deepest = Array.IndexOf(Thickness, Thickness.Max());
        string band = floor.Thinnest[deepest] == floor.Thickest[deepest]
            ? "Fixed by a well"
            : $"{Metres(floor.Thinnest[deepest])} to {Metres(floor.Thickest[deepest])} within the band";
        string elevation = ReportPart.Format(Math.Round(Basin.Ground[deepest] - Thickness[deepest]), 7);
        return new(
            new("Greatest depth (m)", Metres(Thickness[deepest]), $"{band}, at elevation {elevation} m"),
            new("If the contrast is 20% weaker", Metres(floor.DepthIfWeaker), "The greatest depth, in metres"),
            new("If it is 20% stronger", Metres(floor.DepthIfStronger), "The greatest depth, in metres"));
    }

    private ReportPlot Section()
    {
        double[] x = [.. Enumerable.Range(0, Thickness.Length).Select(column => Basin.Mesh.Centre(column, 0))];
        List<PlotSeries> series =
        [
            new("Fill", x, Basin.Ground) { FillTo = Basin.Floor(Thickness), Colour = Sand },
            new("Band", x, Basin.Floor(floor.Thinnest)) { FillTo = Basin.Floor(floor.Thickest), Colour = Pink },
            new("Ground", x, Basin.Ground) { Style = SeriesStyle.Thin, Colour = Ink },
            new("Floor", x, Basin.Floor(Thickness)) { Colour = Red },
        ];
        if (context.Problem.Truth is double[] truth)
        {
            series.Add(new("True", x, Basin.Floor(truth)) { Style = SeriesStyle.Dashed, Colour = Ink });
        }

        series.AddRange(Basin.Wells.SelectMany(InSection));
        string wells = Basin.Wells.Length > 0 ? " A well ends in a dot where it met bedrock, and is dashed if it stopped short." : "";
        return new($"The floor of the basin. {BandCaption}{wells}", across: null, new("Elevation", "m"), series)
        {
            Heading = "Floor",
            FileName = "model.svg",
        };
    }

    private IEnumerable<PlotSeries> InSection(Well well, int index)
    {
        double ground = Basin.Ground[well.Column];
        yield return new(index == 0 ? "Wells" : null, [well.X, well.X], [ground, ground - well.Depth])
        {
            Style = well.Reached ? SeriesStyle.Thin : SeriesStyle.Dashed,
            Colour = Blue,
        };
        if (well.Reached)
        {
            yield return new(null, [well.X], [ground - well.Depth]) { Style = SeriesStyle.Dots, Colour = Blue };
        }
    }

    private ReportMap Map()
    {
        string wells = Basin.Wells.Length > 0 ? " Wells are blue where they met bedrock, and white if they stopped short." : "";
        return new($"The depth of the floor below the ground.{wells}", context.Problem.ModelQuantity, [new("Depth to bedrock", Thickness)])
        {
            HasContours = true,
            Marks = [.. Basin.Wells.Select(well =>
                new PlotSeries(null, [well.X], [well.Y]) { Style = SeriesStyle.Dots, Colour = well.Reached ? Blue : White })],
            FileName = "model.svg",
        };
    }

    private ReportMap BandMap()
    {
        double[] half = [.. floor.Thickest.Zip(floor.Thinnest, (most, least) => (most - least) / 2)];
        return new($"How far up or down the floor may lie. {BandCaption}", new("Half the band", "m"), [new("Uncertainty", half)])
        {
            FileName = "band.svg",
        };
    }
}
