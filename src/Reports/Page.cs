using System.Text;
using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>The frame and the building blocks of every report. A page fetches nothing, and runs no script but that of a 3D view.</summary>
internal static class Page
{
    public static string Render(string title, string subtitle, params IEnumerable<Html> sections)
    {
        Html body = Html.Join(sections);
        bool hasView = VolumeView.IsIn(body);
        string scripts = hasView ? $"; script-src {VolumeScript.Policy}" : "";
        Html page = $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'{{scripts}}">
            <title>{{title}} · chi2</title>
            <style>
            body { max-width: 960px; margin: 36px auto; padding: 0 20px; color: #1c2430; background: #fff;
              font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
            h1 { margin: 0; font-size: 26px; line-height: 1.25 }
            h2 { margin: 34px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #d9dee5; font-size: 18px; break-after: avoid }
            header p, figcaption, small, dt, th { color: #566170 }
            header p { margin: 4px 0 20px }
            a { color: #1a5fa8; white-space: nowrap }
            dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(145px, 1fr)); gap: 12px; margin: 16px 0 }
            dl div { padding: 10px 14px; border-radius: 6px; background: #f3f5f8 }
            dt, small { display: block; font-size: 13px; line-height: 1.35 }
            dd { margin: 0 }
            dd b { font-size: 24px; font-weight: 600 }
            aside { padding: 10px 16px; border-left: 4px solid #d98a00; background: #fff7e6 }
            aside ul { margin: 2px 0; padding-left: 20px }
            figure { margin: 12px 0; break-inside: avoid }
            figure > svg { display: block; width: 100%; height: auto }
            figcaption { margin-top: 6px; font-size: 13.5px }
            table { width: 100%; margin: 16px 0; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums }
            th, td { padding: 3px 10px; border-bottom: 1px solid #e8ebf0; text-align: left; vertical-align: top }
            th { border-color: #aab2bd; font-weight: 600 }
            td:first-child { white-space: nowrap }
            .passes th, .passes td { overflow-wrap: normal }
            .numbers th, .numbers td { text-align: right }
            .wide { overflow-x: auto }
            .study { overflow-wrap: normal }
            .study th, .study td { padding: 3px 6px }
            .study td span { white-space: nowrap }
            .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(280px, 1fr)); gap: 0 24px; align-items: end }
            summary { color: #1a5fa8; cursor: pointer }
            pre { font-size: 13px; white-space: pre-wrap }
            canvas { display: block; width: 100%; cursor: grab; touch-action: none }
            .volume p { display: flex; flex-wrap: wrap; gap: 6px 20px; margin: 6px 0; font-size: 13.5px }
            .volume input { margin: 0 8px; vertical-align: middle }
            .volume output { display: inline-block; min-width: 80px }
            @media print { a, .volume p { display: none } }
            </style>
            </head>
            <body>
            <header><h1>{{title}}</h1><p>{{subtitle}}</p></header>
            {{body}}
            {{(hasView ? VolumeScript.Element() : null)}}</body>
            </html>

            """;
        return page.ToString();
    }

    public static Html Section(string heading, params IEnumerable<Html> parts) =>
        $"<section><h2>{heading}</h2>\n{Html.Join(parts)}</section>\n";

    public static Html Warnings(IReadOnlyList<string> warnings) => warnings.Count == 0
        ? new Html()
        : (Html)$"<aside><b>Read this first</b><ul>{Html.Join(warnings.Select(Html (text) => $"<li>{text}</li>"))}</ul></aside>\n";

    public static Html Headlines(IEnumerable<ReportHeadline> headlines) => $"<dl>{Html.Join(headlines.Select(Card))}</dl>\n";

    /// <summary>A figure with its caption and, given a file name, a link that saves it as SVG.</summary>
    public static Html Show(Figure figure, string? saveAs = null)
    {
        Html svg = figure.ToSvg(), link = new();
        if (saveAs is not null)
        {
            string content = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg.ToString()));
            link = $""" <a download="{saveAs}" href="data:image/svg+xml;base64,{content}">Save as SVG</a>""";
        }

        return $"<figure>{svg}<figcaption>{figure.Caption}{link}</figcaption></figure>\n";
    }

    public static Html Table(string[] headings, IEnumerable<string[]> rows, bool numeric = false) =>
        Table(headings, rows.Select(row => row.Select(Html (text) => $"{text}")), numeric ? "numbers" : "words");

    public static Html Table(string[] headings, IEnumerable<IEnumerable<Html>> rows, string style)
    {
        Html head = Html.Join(headings.Select(Html (text) => $"<th>{text}</th>"));
        Html body = Html.Join(rows.Select(Html (row) => $"<tr>{Html.Join(row.Select(Html (cell) => $"<td>{cell}</td>"))}</tr>\n"));
        return $"""<table class="{style}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>""";
    }

    /// <summary>A table of figures that scrolls where it is wider than the page.</summary>
    public static Html WideTable(string[] headings, IEnumerable<string[]> rows) =>
        $"""<div class="wide">{Table(headings, rows.Select(row => row.Select(Html (text) => $"{text}")), "numbers study")}</div>""";

    /// <summary>A label cut to fit a drawing.</summary>
    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : string.Concat(text.EnumerateRunes().Take(length - 1)) + "…";

    private static Html Card(ReportHeadline line) =>
        $"<div><dt>{line.Label}</dt><dd><b>{line.Value}</b><small>{line.Meaning}</small></dd></div>";
}
