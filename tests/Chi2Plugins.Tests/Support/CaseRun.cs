using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests;

/// <summary>What `chi2 invert` gives for the files of a folder under Reference/cases.</summary>
internal sealed record CaseRun(JsonNode Result, double[] Model, double[] Residual, double[] Resolution, string Report)
{
    public string[] Codes => [.. Result["findings"].AsArray().Select(finding => (string)finding["code"])];

    /// <summary>The columns of model.csv and predicted.csv, but for their places.</summary>
    public Dictionary<string, double[]> Columns { get; private init; }

    public JsonNode Body => Result["bodies"][0];

    /// <summary>Each cell's centre, along each axis that the mesh has.</summary>
    private double[][] Centres { get; init; }

    /// <summary>The mean of the cells whose centres lie in a box.</summary>
    public double MeanIn(params (double From, double To)[] box) =>
        Model.Where((_, cell) => box.Zip(Centres).All(side => side.Second[cell] >= side.First.From && side.Second[cell] <= side.First.To))
            .Average();

    public static CaseRun Of(string folder, params string[] arguments)
    {
        using var output = new Scratch();
        string Place(string argument) =>
            Path.GetExtension(argument) is ".csv" or ".xyz" ? Path.Combine(Repository.Reference($"cases/{folder}"), argument) : argument;
        JsonNode result = Chi2.Run(["invert", .. arguments.Select(Place), "--json", "--out", output.Folder]).Json;
        return new CaseRun(
            result, Repository.Column(output["model.csv"], "value"), Repository.Column(output["predicted.csv"], "residual"),
            arguments.Contains("--appraise") ? Repository.Column(output["model.csv"], "resolution_linearized") : [],
            File.ReadAllText(output["report.html"]))
        {
            Centres = [.. File.ReadLines(output["model.csv"]).First().Split(',').Intersect(["x", "y", "z"])
                .Select(axis => Repository.Column(output["model.csv"], axis))],
            Columns = new(
                from file in new[] { output["model.csv"], output["predicted.csv"] }
                from title in File.ReadLines(file).First().Split(',').Except(["index", "x", "y", "z"])
                select KeyValuePair.Create(title, Repository.Column(file, title))),
        };
    }
}
