using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Chi2Plugins.Engine;

/// <summary>Writes a study's settings so that they repeat it from any folder.</summary>
internal static partial class StudyConfig
{
    /// <summary>The contents of config.json. The number of threads belongs to the machine, and is left out.</summary>
    public static JsonObject ToJson(StudyPlan plan)
    {
        var fileKeys = plan.Bound.Where(pair => InputFiles.In(pair.Value).Length > 0).Select(pair => pair.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        fileKeys.UnionWith([.. fileKeys.Select(DataSetSettings.CommonKey), "Plugins"]);
        object? Value(Setting setting) => setting.Value switch
        {
            { Length: > 0 } path when fileKeys.Contains(Settings.OwnerOf(setting.Key)) => setting.Resolve(path),
            "true" or "false" => setting.Value == "true",
            string number when JsonNumber().IsMatch(number) => JsonNode.Parse(number),
            _ => setting.Value,
        };

        JsonNode? Item(SweepAxis axis, SweepItem item)
        {
            List<KeyValuePair<string, object?>> values =
                [.. item.Settings.Select(setting => KeyValuePair.Create(axis.KeyWithin(setting), Value(setting)))];
            return values is [{ Key: "" } only] ? ConfigFile.ToJson(only.Value)
                : ConfigFile.Nest(item.Label is null && values.Count > 0 ? values : [new("Label", item.Label), .. values]);
        }

        JsonObject config = ConfigFile.Nest(plan.Shared
            .Where(setting => setting.Value is not null || setting.Key.Contains(':', StringComparison.Ordinal))
            .Select(setting => KeyValuePair.Create(setting.Key, Value(setting))));
        config.Insert(0, Migration.Key, Migration.Version);
        config["Study"] = new JsonObject
        {
            ["Draws"] = plan.Options.Draws,
            ["Compare"] = plan.Options.Compare,
            ["Sweep"] = new JsonObject(plan.Axes.Select(axis =>
                KeyValuePair.Create<string, JsonNode?>(axis.Name, new JsonArray([.. axis.Items.Select(item => Item(axis, item))])))),
        };
        return config;
    }

    [GeneratedRegex(@"\A-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?\z")]
    private static partial Regex JsonNumber();
}
