using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Chi2Plugins.Interpreters;

namespace Chi2Plugins.Benchmarks;

/// <summary>Reads back what the bundled interpreters added to a result.</summary>
internal static class Interpreted
{
    public static double[] Column(this InversionResult result, string name) =>
        result.Interpretation.ModelColumns.Single(column => column.Name == name).Values;

    public static BuriedBody[] Bodies(this InversionResult result) =>
        [.. result.Interpretation.Keys["bodies"]!.AsArray().Concat(result.Interpretation.Keys["openBodies"]!.AsArray())
            .Select(body => Read(body!.AsObject()))];

    private static BuriedBody Read(JsonObject body)
    {
        double Number(string key) => (double)body[key]!;
        (double, double) Range(string key) => ((double)body[key]![0]!, (double)body[key]![1]!);

        double[] centre = body.ContainsKey("y") ? [Number("x"), Number("y"), Number("z")] : [Number("x"), Number("z")];
        return new BuriedBody(centre, Number("top"), Number("base"), Number("peak"), Number("excess"))
        {
            Share = Number("share"),
            CentreRange = Range("zRange"),
            TopRange = Range("topRange"),
        };
    }
}
