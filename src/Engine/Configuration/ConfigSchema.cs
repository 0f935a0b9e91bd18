using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>A JSON schema for configurations, made from the same option classes that bind them.</summary>
internal static class ConfigSchema
{
    public static JsonObject For(PluginListing listing)
    {
        JsonObject study = Section("A comparison of settings over draws of noise.", Keys(new StudyOptions()));
        study["properties"]!["Sweep"] = new JsonObject
        {
            ["description"] = "The axes: each a key, a section or a name of your own, with a list of items.",
            ["type"] = "object",
        };
        JsonObject schema = Section("A configuration for `chi2 run`.", new JsonObject
        {
            ["$schema"] = new JsonObject { ["type"] = "string" },
            [Migration.Key] = new JsonObject
            {
                ["description"] = "The version of this format. Saved configurations have it.",
                ["enum"] = new JsonArray([.. Enumerable.Range(1, Migration.Version).Select(version => (JsonNode)version)]),
            },
            ["Recipe"] = new JsonObject
            {
                ["description"] = "A named set of settings.",
                ["enum"] = List(Recipe.All.Select(each => each.Name))
            },
            ["Plugins"] = new JsonObject
            {
                ["description"] = "Further plugin DLLs or folders.",
                ["type"] = List(["array", "string"]),
                ["items"] = new JsonObject { ["type"] = "string" },
            },
            ["Problem"] = Plugged(listing, PluginKind.Problem, "The forward problem and its files.", []),
            ["Model"] = Section("What is known of the model before the data.", Keys(new ModelOptions())),
            ["Regional"] = Section("A smooth field in the data that comes from outside the mesh.", Keys(new RegionalOptions())),
            ["Errors"] = Section("What is to be found of the data's errors.", Keys(new ErrorOptions())),
            ["Noise"] = Section("The noise that is added to synthetic data.", Keys(new NoiseOptions())),
            ["Estimator"] = Plugged(listing, PluginKind.Estimator, "The rule that chooses α.", Keys(new AlphaOptions())),
            ["Stabilizer"] = Plugged(listing, PluginKind.Stabilizer, "The penalty, or a sum such as ms+2*tv.", []),
            ["Misfit"] = Plugged(listing, PluginKind.Misfit, "What a residual costs.", []),
            [PipelinePlan.Key] = new JsonObject
            {
                ["description"] = "The stages, outermost first, or none.",
                ["type"] = List(["array", "string", "null"]),
                ["items"] = new JsonObject { ["enum"] = List(NamesOf(listing, PluginKind.Stage).Append(PipelinePlan.None)) },
            },
            [PipelinePlan.Section] = OneEach(listing, PluginKind.Stage, "The options of the stages.", []),
            [InterpreterSet.Section] =
                OneEach(listing, PluginKind.Interpreter, "What is made of the model.", Keys(new InterpreterOptions())),
            ["Report"] = Section("Where the report cuts a 3D model.", Keys(new ReportOptions())),
            ["Solver"] = Plugged(listing, PluginKind.Solver, "The solver, and how its steps are taken.", Keys(new SolverOptions())),
            [DataSetSettings.Section] = new JsonObject
            {
                ["description"] = "Data sets to invert together: under each one's name, the settings that it lays over the common ones.",
                ["type"] = "object",
                ["additionalProperties"] = new JsonObject { ["$ref"] = "#" },
            },
            ["Study"] = study,
        });
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Add("allowComments", true);
        schema.Add("allowTrailingCommas", true);
        return schema;
    }

    private static JsonArray List(IEnumerable<string?> items) => [.. items.Select(item => (JsonNode?)item)];

    /// <summary>Keys with a colon are nested keys written flat, and go unchecked.</summary>
    private static JsonObject Section(string description, JsonObject keys) => new()
    {
        ["description"] = description,
        ["type"] = "object",
        ["properties"] = keys,
        ["patternProperties"] = new JsonObject { [":"] = new JsonObject() },
        ["additionalProperties"] = false,
    };

    private static JsonObject Keys(object options) => Keys(Option.Of(options));

    private static JsonObject Keys(List<Option> options) =>
        new(options.Select(option => KeyValuePair.Create<string, JsonNode?>(option.Name, Value(option, option.Description))));

    /// <summary>A section that is a plugin's name, or that name and the options of any plugin of its kind.</summary>
    private static JsonObject Plugged(PluginListing listing, PluginKind kind, string description, JsonObject keys)
    {
        (PluginEntry Entry, List<Option> Options)[] plugins = [.. listing.Plugins.Where(plugin => plugin.Entry.Kind == kind)];
        var name = new JsonObject
        {
            ["description"] = description,
            ["anyOf"] = new JsonArray([
                .. plugins.Select(
                    plugin => new JsonObject { ["enum"] = List([plugin.Entry.Name]), ["description"] = plugin.Entry.Description }),
                .. kind == PluginKind.Stabilizer
                    ? [new JsonObject { ["type"] = "string", ["pattern"] = "[+*]" }]
                    : Array.Empty<JsonNode>(),
                new JsonObject { ["type"] = "null" }]),
        };
        keys["Name"] = name;
        foreach (var namesakes in plugins.SelectMany(plugin => plugin.Options, (plugin, option) => (plugin.Entry, Option: option))
            .GroupBy(pair => pair.Option.Name).Where(group => !keys.ContainsKey(group.Key)))
        {
            string meanings = string.Join('\n', namesakes.GroupBy(pair => pair.Option.Description, pair => pair.Entry.Name)
                .Select(owners => $"{string.Join(", ", owners)}: {owners.Key}"));
            JsonObject[] forms = [.. namesakes.Select(pair => Value(pair.Option, meanings)).DistinctBy(form => form.ToJsonString())];
            keys[namesakes.Key] = forms is [JsonObject only]
                ? only
                : new() { ["description"] = meanings, ["anyOf"] = new JsonArray(forms) };
        }

        foreach ((PluginEntry entry, List<Option> options) in kind == PluginKind.Stabilizer ? plugins : [])
        {
            keys[entry.Name] = Section($"Options for the term {entry.Name} alone.", Keys(options));
        }

        return new() { ["description"] = description, ["anyOf"] = new JsonArray(name.DeepClone(), Section(description, keys)) };
    }

    private static IEnumerable<string> NamesOf(PluginListing listing, PluginKind kind) =>
        listing.Plugins.Where(plugin => plugin.Entry.Kind == kind).Select(plugin => plugin.Entry.Name);

    /// <summary>A section with one of its own for each plugin of a kind, since many of them serve at once.</summary>
    private static JsonObject OneEach(PluginListing listing, PluginKind kind, string description, JsonObject keys)
    {
        foreach ((PluginEntry entry, List<Option> options) in listing.Plugins.Where(plugin => plugin.Entry.Kind == kind))
        {
            keys[entry.Name] = Section(entry.Description, Keys(options));
        }

        return Section(description, keys);
    }

    private static JsonObject Value(Option option, string description)
    {
        JsonObject item = Item(option);
        JsonObject value = option.IsList ? new() { ["type"] = List(["array", "string", "null"]), ["items"] = item } : item;
        value["description"] = description;
        if (option.Value is not null)
        {
            value["default"] = ConfigFile.ToJson(option.Value);
        }

        return value;
    }

    /// <summary>Null restores a default, and an endless bound is written as text.</summary>
    private static JsonObject Item(Option option)
    {
        Type type = option.Type;
        if (type.IsEnum)
        {
            return new() { ["enum"] = List([.. Enum.GetValues(type).Cast<object>().Select(OptionValue.Format), null]) };
        }

        string kind = type == typeof(bool) ? "boolean"
            : type == typeof(string) || type == typeof(FileInfo) ? "string"
            : OptionValue.IsWhole(type) ? "integer"
            : "number";

        // A column may be chosen by its number.
        var item = new JsonObject { ["type"] = List(type == typeof(string) ? [kind, "number", "null"] : [kind, "null"]) };
        if (option.Range is { } range)
        {
            Bound(range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum", Option.Number(range.Minimum));
            Bound(range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum", Option.Number(range.Maximum));
        }

        return item;

        void Bound(string keyword, double bound)
        {
            if (double.IsInfinity(bound))
            {
                (item["type"], item["pattern"]) = (List([kind, "string", "null"]), "^-?inf$");
            }
            else if (Math.Abs(bound) < int.MaxValue)
            {
                item[keyword] = bound;
            }
        }
    }
}
