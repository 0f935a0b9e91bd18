using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Reports;

/// <summary>The bodies of a survey's model, and how well their depths are known.</summary>
internal static class BodyTable
{
    public static Html Create(ProblemDefinition problem, IReadOnlyList<BuriedBody> bodies)
    {
        if (bodies.Count == 0)
        {
            return $"<p>The model holds no body.</p>";
        }

        Mesh mesh = problem.Mesh;
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(mesh.Axes[^1].Width(0))), 0, 12);
        string Metres(double length) => Numbers.Format(Math.Round(length, decimals), digits: 12);
        string Height(double elevation, (double Low, double High)? range) =>
            Metres(elevation) + (range is var (low, high) ? $" ({Metres(low)} to {Metres(high)})" : "");
        string[] Row(BuriedBody body, int index) =>
        [
            Numbers.Format(index + 1), .. body.Centre[..^1].Select(Metres), Height(body.Centre[^1], body.CentreRange),
            Height(body.Top, body.TopRange), Metres(body.Base), Numbers.Format(body.Peak, 3), Numbers.Format(body.Excess, 3),
            Numbers.Format(100 * body.Share, 2) + "%",
        ];

        string[] headings =
        [
            "Body", .. mesh.Axes.SkipLast(1).Select(axis => axis.Quantity.ToString()), "Centre (m)", "Top (m)", "Base (m)",
            (problem.ModelQuantity with { Name = "Peak" }).ToString(), BuriedBody.ExcessOf(problem).ToString(), "Of the anomaly",
        ];
        string certainty = bodies[0].CentreRange is null
            ? "The data say little about depth: models with these bodies a third shallower or deeper usually fit as well, "
                + "and --appraise gives the ranges."
            : "In brackets is the range over this model and the shallower and deeper ones below, which fit the data as well.";
        Html table = Page.Table(headings, bodies.Select(Row).Select(row => row.Select(Html (text) => $"{text}")), "numbers study");
        const string Key = "Heights are elevations. A body's top and base are where it has half its peak.";
        return $"""<div class="wide">{table}</div><p>{certainty}</p><small>{Key}</small>""";
    }
}
