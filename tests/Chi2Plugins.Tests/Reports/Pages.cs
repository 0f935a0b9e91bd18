using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Tests.Reports;

/// <summary>Makes up reports, and reads their pages.</summary>
internal static class Pages
{
    public static double[] Series(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static InversionReport Report(Mesh mesh, int count, Func<int, double> value = null, EstimatorCurve curve = null)
    {
        value ??= i => Math.Sin(i);
        return new InversionReport
        {
            Title = "survey.csv",
            ProblemName = "matrix",
            EstimatorName = "gcv",
            StabilizerName = "tikhonov",
            Warnings = [],
            Settings = [],
            Problem = new ProblemDefinition { Operator = new MatrixOperator(1, 1), Mesh = mesh, Data = Series(count, value) },
            Solution = new Solution
            {
                Model = Series(mesh.Count, value),
                Prediction = new(() => new(new double[count], null, [])),
                WeightedResiduals = Series(count, value),
                History = [new(1, 9, EstimateStatus.NoRoot, 4, 2, 1, 1), new(2, 3, EstimateStatus.Found, 0, 0, 1, 0)],
                Spectrum = new Spectrum([1e3, 1e-14], [1, 1]),
                Curve = curve,
            },
        };
    }

    /// <summary>Renders a page whose drawings must be well-formed XML, with no NaN and nothing to fetch.</summary>
    public static string AssertSound(InversionReport report)
    {
        string page = InversionPage.Render(report);
        MatchCollection drawings = Regex.Matches(page, "<figure>(.*?)<figcaption>", RegexOptions.Singleline);
        Assert.That(drawings.Select(match => XElement.Parse(match.Groups[1].Value).Name.LocalName), Is.Not.Empty.And.All.EqualTo("svg"));
        Assert.That(Regex.Replace(page, "href=\"data:[^\"]*\"", ""), Does.Not.Match("NaN|Infinity|href=|src="));
        return page;
    }

    public static string[] SavedLabels(string page, string name = "model.svg")
    {
        byte[] file = Convert.FromBase64String(Regex.Match(page, name + "\" href=\"data:image/svg\\+xml;base64,([^\"]*)").Groups[1].Value);
        return [.. XElement.Parse(Encoding.UTF8.GetString(file)).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value)];
    }
}
