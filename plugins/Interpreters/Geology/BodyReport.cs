using System.Text.Json.Nodes;
using static System.FormattableString;
using static Chi2Plugins.ReportPart;

namespace Chi2Plugins.Interpreters;

/// <summary>Bodies as the report, result.json and the terminal list them.</summary>
internal static class BodyReport
{
    public static ReportSection Section(ProblemDefinition problem, BuriedBody[] bodies)
    {
        if (bodies.Length == 0)
        {
            return new("Bodies", new ReportText("The model holds no body.")) { Place = SectionPlace.BeforeModel };
        }

        var certainty = new ReportText(bodies[0].CentreRange is null
            ? "The data say little about depth: models with these bodies a third shallower or deeper usually fit as well, "
                + "and --appraise gives the ranges."
            : "In brackets is the range over this model and the shallower and deeper ones below, which fit the data as well.");
        var key = new ReportText("Heights are elevations. A body's top and base are where it has half its peak.") { IsSmall = true };
        return new("Bodies", Table(problem, bodies), certainty, key) { Place = SectionPlace.BeforeModel };
    }

    public static JsonObject Json(BuriedBody body)
    {
        string[] axes = body.Centre.Length == 2 ? ["x", "z"] : ["x", "y", "z"];
        var json = new JsonObject(axes.Zip(body.Centre, (axis, place) => KeyValuePair.Create<string, JsonNode?>(axis, place)))
        {
            ["top"] = body.Top,
            ["base"] = body.Base,
            ["peak"] = body.Peak,
            ["excess"] = body.Excess,
            ["share"] = body.Share,
        };
        if (body is { CentreRange: { } centre, TopRange: { } top })
        {
            json["zRange"] = new JsonArray(centre.Low, centre.High);
            json["topRange"] = new JsonArray(top.Low, top.High);
        }

        return json;
    }

    public static KeyValuePair<string, string> Line(ProblemDefinition problem, BuriedBody body)
    {
        string place = string.Join(", ", body.Centre[..^1].Select(metres => Invariant($"{metres:F0}")));
        return new("Body", Invariant(
            $"{body.Peak:G3} {problem.ModelQuantity.Unit} at {place} m, between the elevations {body.Top:F0} and {body.Base:F0} m"));
    }

    private static ReportTable Table(ProblemDefinition problem, BuriedBody[] bodies)
    {
        Mesh mesh = problem.Mesh;
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(mesh.Axes[^1].Width(0))), 0, 12);
        string Metres(double length) => Format(Math.Round(length, decimals), digits: 12);
        string Height(double elevation, (double Low, double High)? range) =>
            Metres(elevation) + (range is var (low, high) ? $" ({Metres(low)} to {Metres(high)})" : "");
        string[] Row(BuriedBody body, int index) =>
        [
            Format(index + 1), .. body.Centre[..^1].Select(Metres), Height(body.Centre[^1], body.CentreRange),
            Height(body.Top, body.TopRange), Metres(body.Base), Format(body.Peak, 3), Format(body.Excess, 3),
            Format(100 * body.Share, 2) + "%",
        ];

        string[] headings =
        [
            "Body", .. mesh.Axes.SkipLast(1).Select(axis => axis.Quantity.ToString()), "Centre (m)", "Top (m)", "Base (m)",
            (problem.ModelQuantity with { Name = "Peak" }).ToString(), BuriedBody.ExcessOf(problem).ToString(), "Of the anomaly",
        ];
        return new ReportTable(headings, bodies.Select(Row));
    }
}
