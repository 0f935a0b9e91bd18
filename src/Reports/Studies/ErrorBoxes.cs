using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>A small box plot of each method's errors in one row of a study. It is plain SVG, since a page may hold hundreds.</summary>
internal static class ErrorBoxes
{
    public const string Legend =
        "Each box holds the middle half of the draws, with a bar at the median. Its line spans them all. The best method is orange.";

    private const double Width = 300, Left = 84, Right = 284, Pitch = 20;
    private const int LongestLabel = 12;

    public static Html Draw(StudyRow row, string[] methods, string caption)
    {
        double[] extremes = [.. row.Cases.SelectMany(each => new[] { each.Error.Quantile(0), each.Error.Quantile(1) }).OfType<double>()];
        Scale scale = Scale.ForMagnitudes("", extremes);
        double bottom = (Pitch * methods.Length) + 4;
        double Place(double value) => Left + ((Right - Left) * scale.Share(value));

        var marks = new Html();
        foreach (double tick in scale.Ticks(5))
        {
            marks.Add($"""<path d="M{Place(tick)} 0V{bottom}" stroke="#e8ebf0"/>""");
            marks.Add($"""<text x="{Place(tick)}" y="{bottom + 13}" text-anchor="middle" fill="#566170">{Numbers.Format(tick)}</text>""");
        }

        foreach ((int i, CaseSummary each) in row.Cases.Index())
        {
            double y = (Pitch * i) + 12;
            double At(double share) => Place(each.Error.Quantile(share)!.Value);
            marks.Add($"""<text x="{Left - 6}" y="{y + 4}" text-anchor="end">{Page.Shorten(methods[i], LongestLabel)}</text>""");
            if (each.Error.Count > 0)
            {
                marks.Add($"""
                    <path d="M{At(0)} {y}H{At(0.25)}m0-6H{At(0.75)}v12H{At(0.25)}zM{At(0.75)} {y}H{At(1)}M{At(0.5)} {y - 6}v12"
                      fill="{(row.IsBest(each) ? "#f6b99f" : "#d9dee5")}" stroke="#1c2430"/>
                    """);
            }
        }

        return $"""
            <figure><figcaption>{caption}</figcaption>
            <svg role="img" aria-label="Relative errors: {caption}" viewBox="0 0 {Width} {bottom + 18}" font-size="11">{marks}</svg></figure>
            """;
    }
}
