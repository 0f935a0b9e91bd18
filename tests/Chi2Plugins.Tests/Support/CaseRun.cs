using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests;

/// <summary>What `chi2 invert` gives for the files of a folder under Reference/cases.</summary>
internal sealed record CaseRun(JsonNode Result, double[] Model, double[] Residual, double[] Resolution, string Report)
{
    public string[] Codes => [.. Result["findings"].AsArray().Select(finding => (string)finding["code"])];

    /// <summary>The columns of model.csv and predicted.csv, but for their places.</summary>
    public Dictionary<string, double[]> Columns { get; private init; }

    public JsonNode Body => Result["bodies"][0];

    public static CaseRun Of(string folder, params string[] arguments)
    {
        using var output = new Scratch();
        string Place(string argument) =>
            Path.GetExtension(argument) == ".csv" ? Path.Combine(Repository.Reference($"cases/{folder}"), argument) : argument;
        JsonNode result = Chi2.Run(["invert", .. arguments.Select(Place), "--json", "--out", output.Folder]).Json;
        return new CaseRun(
            result, Repository.Column(output["model.csv"], "value"), Repository.Column(output["predicted.csv"], "residual"),
            arguments.Contains("--appraise") ? Repository.Column(output["model.csv"], "resolution_linearized") : [],
            File.ReadAllText(output["report.html"]))
        {
            Columns = new(
                from file in new[] { output["model.csv"], output["predicted.csv"] }
                from title in File.ReadLines(file).First().Split(',').Except(["index", "x", "y", "z"])
                select KeyValuePair.Create(title, Repository.Column(file, title))),
        };
    }
}
