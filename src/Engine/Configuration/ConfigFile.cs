using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>Reads and writes configurations as JSON, with comments and trailing commas allowed.</summary>
internal static class ConfigFile
{
    public const int MaxBytes = 4 << 20;

    public static Settings Read(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            throw new InputException($"{path}: there is no such file. Give the path of a JSON configuration.");
        }

        if (file.Length > MaxBytes)
        {
            throw new InputException(
                $"{path}: at over {MaxBytes >> 20} MiB this is too large for a configuration. Keep data in files of their own.");
        }

        return Parse(string.Join('\n', TextFile.Lines(file, Limits.ReadBytes(file))), file.Name, file.DirectoryName!);
    }

    /// <param name="json">The text.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="folder">Where its relative paths start.</param>
    public static Settings Parse(string json, string name, string folder)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            if (document.RootElement.ValueKind != JsonValueKind.Object)
            {
                throw new InputException(
                    $"{name}: a configuration is a JSON object, such as {{ \"Problem\": {{ \"Data\": \"survey.csv\" }} }}.");
            }

            List<Setting> settings =
                [.. Flatten(document.RootElement, "").Select(pair => new Setting(pair.Key, pair.Value, $"in {name}", folder))];
            var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            if (settings.Find(setting => !seen.Add(setting.Key)) is Setting repeated)
            {
                throw repeated.Error("this key is given twice. Keep one.");
            }

            return Migration.ToPresent(new Settings(settings.Where(setting => !setting.IsAt("$schema"))));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { LineNumber: long line } ? $", line {line + 1}" : "";
            throw new InputException($"{name}{place}: this is not valid JSON. {error.Message.Split(" LineNumber:")[0]}", error);
        }
    }

    /// <summary>Nests keyed values into sections.</summary>
    public static JsonObject Nest(IEnumerable<KeyValuePair<string, object?>> values)
    {
        var root = new JsonObject(new JsonNodeOptions { PropertyNameCaseInsensitive = true });
        foreach ((string key, object? value) in values)
        {
            string[] path = key.Split(':');
            JsonObject section = path[..^1].Aggregate(root, (parent, name) => (JsonObject)(parent[name] ??= new JsonObject()));
            section[path[^1]] = ToJson(value);
        }

        return root;
    }

    public static JsonNode? ToJson(object? value) => value switch
    {
        null => null,
        JsonNode node => node,
        bool flag => flag,
        int whole => whole,
        double number when double.IsFinite(number) => number,
        Array list => new JsonArray([.. list.Cast<object>().Select(ToJson)]),
        _ => OptionValue.Format(value),
    };

    /// <summary>Whether a key holds a list of stages, for which an empty list is not the same as none given.</summary>
    private static bool IsPipeline(string key) => key.Split(':').LastOrDefault(part => !part.All(char.IsAsciiDigit)) is string name
        && name.Equals(PipelinePlan.Key, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<(string Key, string? Value)> Flatten(JsonElement element, string prefix) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(child => Flatten(child.Value, $"{prefix}{child.Name}:")),
        JsonValueKind.Array when element.GetArrayLength() == 0 && IsPipeline(prefix[..^1]) => [(prefix[..^1], PipelinePlan.None)],
        JsonValueKind.Array =>
            element.EnumerateArray().SelectMany((child, i) => Flatten(child, prefix + i.ToString(CultureInfo.InvariantCulture) + ":")),
        JsonValueKind.Null => [(prefix[..^1], null)],
        JsonValueKind.String => [(prefix[..^1], element.GetString())],
        _ => [(prefix[..^1], element.GetRawText())],
    };
}
