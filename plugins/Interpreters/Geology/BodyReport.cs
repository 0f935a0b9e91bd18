using System.Text.Json.Nodes;
using static System.FormattableString;
using static Chi2Plugins.ReportPart;

namespace Chi2Plugins.Interpreters;

/// <summary>Bodies as the report, result.json and the terminal list them.</summary>
internal static class BodyReport
{
    public static ReportSection Section(
        ProblemDefinition problem, BuriedBody[] closed, BuriedBody[] open, IReadOnlyList<ModelProperty> properties)
    {
        BuriedBody[] bodies = [.. closed, .. open];
        if (bodies is [])
        {
            return new("Bodies", new ReportText("The model holds no body.")) { Place = SectionPlace.BeforeModel };
        }

        var certainty = new ReportText("The data say little about depth. In brackets is where a centre or a top lies nine times in ten."
            + (open is [] ? "" : " Rock that is marked as open runs off the survey, as beyond a contact, so its excess is unknown."));
        string key = "The depth is that of a body's top below the ground, and other heights are elevations. Its top and base are where it "
            + "has half its peak."
            + (problem.ModelQuantity.IsDensity() ? "" : " Its excess is its contrast times its volume.")
            + (properties.Count > 0 ? " The means are over the cells between those." : "")
            + (bodies[0].Magnetization is null ? "" : " The direction of magnetization should lie within the angle that follows it.");
        return new("Bodies", Table(problem, bodies, properties), certainty, new ReportText(key) { IsSmall = true })
        {
            Place = SectionPlace.BeforeModel,
        };
    }

    public static JsonObject Json(BuriedBody body, InterpretationContext context)
    {
        string[] axes = body.Centre.Length == 2 ? ["x", "z"] : ["x", "y", "z"];
        var json = new JsonObject(axes.Zip(body.Centre, (axis, place) => KeyValuePair.Create<string, JsonNode?>(axis, place)))
        {
            ["top"] = body.Top,
            ["base"] = body.Base,
            ["depth"] = body.Depth,
            ["volume"] = body.CoreVolume,
            ["peak"] = body.Peak,
            ["excess"] = body.Excess,
            ["share"] = body.Share,
        };
        if (body.Magnetization is ((double inclination, double declination), double uncertainty, _))
        {
            (json["inclination"], json["declination"], json["directionUncertainty"]) = (inclination, declination, uncertainty);
        }

        foreach (ModelProperty property in context.Properties)
        {
            json.TryAdd(property.Name, body.MeanOf(property.Model));
            if (property.Quantity == context.Problem.ModelQuantity)
            {
                (json["property"], json["excessUnit"]) = (property.Name, BuriedBody.ExcessOf(context.Problem).Unit);
            }
        }

        json["zRange"] = new JsonArray(body.CentreRange.Low, body.CentreRange.High);
        json["topRange"] = new JsonArray(body.TopRange.Low, body.TopRange.High);
        return json;
    }

    public static KeyValuePair<string, string> Line(ProblemDefinition problem, BuriedBody body)
    {
        string place = string.Join(", ", body.Centre[..^1].Select(metres => Invariant($"{metres:F0}")));
        return new(body.IsOpen ? "Open body" : "Body",
            Invariant($"{body.Peak:G3} {problem.ModelQuantity.Unit} at {place} m, {body.Depth:F0} m down, ")
            + Invariant($"between the elevations {body.Top:F0} and {body.Base:F0} m")
            + (body.Magnetization is ((double inclination, double declination), _, _)
                ? Invariant($", inclination {inclination:F0}°, declination {declination:F0}°")
                : ""));
    }

    private static ReportTable Table(ProblemDefinition problem, BuriedBody[] bodies, IReadOnlyList<ModelProperty> properties)
    {
        Mesh mesh = problem.Mesh;
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(mesh.Axes[^1].Width(0))), 0, 12);
        string Metres(double length) => Format(Math.Round(length, decimals), digits: 12);
        static string Degrees(double angle) => Format(Math.Round(angle) + 0) + "°";
        string Height(double elevation, (double Low, double High) range) =>
            $"{Metres(elevation)} ({Metres(range.Low)} to {Metres(range.High)})";

        // One power of ten serves the whole column.
        double greatest = bodies.Max(body => body.IsOpen ? 0 : Math.Abs(body.Excess));
        (double factor, string times) = greatest switch
        {
            >= 1e12 => (1e12, "10¹² "),
            >= 1e9 => (1e9, "10⁹ "),
            >= 1e6 => (1e6, "10⁶ "),
            >= 1e3 => (1e3, "10³ "),
            _ => (1, ""),
        };
        Quantity excess = BuriedBody.ExcessOf(problem);
        string[] Row(BuriedBody body, int index) =>
        [
            body.IsOpen ? "Open" : Format(index + 1), .. body.Centre[..^1].Select(Metres), Metres(body.Depth),
            Height(body.Centre[^1], body.CentreRange), Height(body.Top, body.TopRange), Metres(body.Base), Format(body.Peak, 3),
            body.IsOpen ? "" : Format(body.Excess / factor, 3), Format(100 * body.Share, 2) + "%",
            .. body.Magnetization is ((double inclination, double declination), double uncertainty, _)
                ? [Degrees(inclination), Degrees(declination), "± " + Degrees(Math.Ceiling(uncertainty))]
                : Array.Empty<string>(),
            .. properties.Select(property => Format(body.MeanOf(property.Model), 2)),
        ];

        string[] headings =
        [
            "Body", .. mesh.Axes.SkipLast(1).Select(axis => axis.Quantity.ToString()), "Depth (m)", "Centre (m)", "Top (m)", "Base (m)",
            (problem.ModelQuantity with { Name = "Peak" }).ToString(),
            (excess with { Unit = (times + excess.Unit).Replace(' ', '\u00A0') }).ToString(), "Of the anomaly",
            .. bodies[0].Magnetization is null ? Array.Empty<string>() : ["Inclination", "Declination", "Within"],
            .. properties.Select(property => (property.Quantity with { Name = $"Mean {property.Name}" }).ToString()),
        ];
        return new ReportTable(headings, bodies.Select(Row));
    }
}
