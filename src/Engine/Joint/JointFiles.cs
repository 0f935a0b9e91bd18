using System.Text.Json.Nodes;
using Chi2Plugins.Reports;

namespace Chi2Plugins.Engine;

/// <summary>What a joint inversion adds to the files of its first data set.</summary>
internal static class JointFiles
{
    /// <summary>Writes the files of the other sets. One whose name is taken gets its set's name too, unless it is the same again.</summary>
    public static void WriteOthers(string staging, InversionResult result)
    {
        string[] reserved = ["model.npy", "predicted.csv", "alpha.csv"];
        foreach (InversionResult set in result.DataSets.Skip(1))
        {
            string own = Directory.CreateDirectory(Path.Combine(staging, "set")).FullName;
            set.Set.Interpreters.WritePredicted(own, set.Problem, set.Solution.Predicted);
            if (result.Properties.Any(property => property.First == set))
            {
                InversionFiles.WriteInterpreted(own, set);
                InversionFiles.WriteArrays(own, set);
            }
            else
            {
                Tables.WritePredicted(Path.Combine(own, "predicted.csv"), set);
            }

            foreach (string file in Directory.GetFiles(own))
            {
                string name = Path.GetFileName(file), plain = Path.Combine(staging, name);
                bool isTaken = reserved.Contains(name) || (File.Exists(plain) && !AreSame(plain, file));
                File.Move(file, isTaken ? Path.Combine(staging, NameFor(name, set)) : plain, overwrite: true);
            }
        }
    }

    /// <summary>The keys of result.json besides the usual ones. The interpreters' lists for the properties are joined.</summary>
    public static JsonObject Keys(InversionResult result)
    {
        var keys = new JsonObject
        {
            ["dataSets"] = new JsonArray([.. result.DataSets.Select((set, index) => Describe(set, index, result))]),
            ["properties"] = new JsonArray([.. result.Properties.Select(each => Describe(each.Name, each.First))]),
        };
        foreach ((string key, JsonNode? value) in result.Properties.SelectMany(each => each.First.Interpretation.Keys))
        {
            keys[key] = (keys[key], value) is (JsonArray earlier, JsonArray more)
                ? new JsonArray([.. earlier.Concat(more).Select(item => item?.DeepClone())])
                : (keys[key] ?? value)?.DeepClone();
        }

        return keys;
    }

    public static JointReport Report(InversionResult result) => new(
        result.Inversion.Title, result.Warnings, [.. result.DataSets.Select(InversionFiles.Report)], result.Inversion.Groups)
    {
        Passes = result.Passes,
    };

    private static bool AreSame(string file, string other) => File.ReadAllBytes(file).SequenceEqual(File.ReadAllBytes(other));

    private static string NameFor(string file, InversionResult set) =>
        $"{Path.GetFileNameWithoutExtension(file)}-{set.Problem.Name}{Path.GetExtension(file)}";

    private static JsonObject Describe(InversionResult set, int index, InversionResult whole)
    {
        JsonObject json =
            Pick(set, "problem", "data", "dataUnit", "misfitPerDatum", "inferredSigma", "weights", "correlationLength", "facts");
        json.Insert(0, "name", set.Problem.Name);
        json.Insert(1, "property", whole.Properties[Array.FindIndex(whole.Inversion.Groups, group => group.Contains(index))].Name);
        json.Insert(2, "predicted", index == 0 ? "predicted.csv" : NameFor("predicted.csv", set));
        return json;
    }

    private static JsonObject Describe(string name, InversionResult first)
    {
        JsonObject json =
            Pick(first, "modelUnit", "status", "estimator", "stabilizer", "alpha", "alphaStatus", "iterations", "relativeError");
        json.Insert(0, "name", name);
        return json;
    }

    private static JsonObject Pick(InversionResult set, params string[] keys) => new(InversionFiles.Summary(set)
        .Where(pair => keys.Contains(pair.Key)).Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone())));
}
