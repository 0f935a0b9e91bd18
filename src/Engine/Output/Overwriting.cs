using System.Text.Json;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Keeps a run from replacing a file that it read, however the two paths are spelled.</summary>
internal static class Overwriting
{
    /// <summary>The files that every inversion writes. Those that its plugins add are known only once they are written.</summary>
    public static readonly string[] OfInversion =
        ["result.json", "config.json", "report.html", "model.csv", "model.npy", "predicted.csv", "alpha.csv"];

    public static readonly string[] OfStudy =
        ["result.json", "config.json", "report.html", "summary.csv", "runs.csv", "times.csv", "tables.md", "tables.tex"];

    /// <summary>Refuses now, and not after the work, results of some names that would replace an input of the settings.</summary>
    public static void CheckInputs(string folder, string[] names, IEnumerable<KeyValuePair<string, object?>> settings) =>
        Rehearse(folder, names, staging => CheckStaged(staging, settings));

    /// <summary>Refuses results of some names that would replace the configuration, unless it is an earlier result's own.</summary>
    public static void CheckConfig(string folder, string[] names, FileInfo config) =>
        Rehearse(folder, names, staging => CheckStaged(staging, config));

    /// <summary>Refuses to move staged files up, if one would replace the configuration, unless that is an earlier result's own.</summary>
    public static void CheckStaged(string staging, FileInfo? config)
    {
        if (config is not null && WouldReplace(staging, config) && !IsResultsOwn(Links.Resolve(config.FullName)))
        {
            throw Refusal(config, "the configuration of this run");
        }
    }

    /// <summary>Refuses to move the files of a staging folder up into its parent, if one would replace an input of the settings.</summary>
    public static void CheckStaged(string staging, IEnumerable<KeyValuePair<string, object?>> settings)
    {
        IEnumerable<(string Key, FileInfo File)> inputs = settings
            .SelectMany(setting => InputFiles.In(setting.Value), (setting, file) => (setting.Key, File: file))
            .DistinctBy(input => input.File.FullName);
        foreach ((string key, FileInfo input) in inputs)
        {
            if (InputFiles.WithSideFiles(input).FirstOrDefault(file => WouldReplace(staging, file)) is FileInfo lost)
            {
                throw Refusal(lost, lost == input ? $"the input of {key}" : $"which is read with the input of {key}");
            }
        }
    }

    /// <summary>Stages empty files in place of the results. A folder that is not there yet holds nothing to lose.</summary>
    private static void Rehearse(string folder, string[] names, Action<string> check)
    {
        if (Directory.Exists(folder))
        {
            OutputFolder.Stage(folder, staging =>
            {
                Array.ForEach(names, name => File.WriteAllBytes(Path.Combine(staging, name), []));
                check(staging);
            });
        }
    }

    private static bool WouldReplace(string staging, FileInfo input)
    {
        List<string> route = Links.Follow(input.FullName);
        string folder = Path.GetDirectoryName(staging)!;
        IEnumerable<string> targets = Directory.GetFiles(staging).Select(file => Path.Combine(folder, Path.GetFileName(file)));
        return route.Exists(path => IsStagedBeside(path, staging)) || targets.Any(target => Links.Resolve(target) == route[^1]);
    }

    /// <summary>
    /// Whether the staging folder lies beside a file, and holds one of the same name. The file system answers both, so its own rules of
    /// case hold, and a folder that is mounted twice is known as one.
    /// </summary>
    private static bool IsStagedBeside(string path, string staging) =>
        File.Exists(Path.Join(Path.GetDirectoryName(path), Path.GetFileName(staging), Path.GetFileName(path)));

    /// <summary>
    /// Whether a file is the config.json of the inversion or study beside it. It must be laid out as it was written, so that a file which
    /// the user put in its place, or added comments to, is not lost. A forward run writes no config.json, and lists no plugins.
    /// </summary>
    private static bool IsResultsOwn(string config)
    {
        string result = Path.Combine(Path.GetDirectoryName(config)!, "result.json");
        if (!Path.GetFileName(config).Equals("config.json", StringComparison.OrdinalIgnoreCase) || !File.Exists(result))
        {
            return false;
        }

        try
        {
            string text = File.ReadAllText(config).ReplaceLineEndings("\n");
            return JsonNode.Parse(text)?.ToText() == text
                && JsonNode.Parse(File.ReadAllText(result)) is JsonObject summary
                && summary.ContainsKey("formatVersion")
                && summary.ContainsKey("plugins");
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static InputException Refusal(FileInfo file, string role) =>
        new($"The results would overwrite {file.FullName}, {role}. Choose another folder with --out.");
}
