using System.Collections;

namespace Chi2Plugins.Engine;

/// <summary>An immutable list of settings in the order written. Lists are spelled as in .NET configuration: Key:0, Key:1.</summary>
internal sealed class Settings : IEnumerable<Setting>
{
    private static readonly string[] NamedSections = ["Problem", "Estimator", "Stabilizer", "Misfit", "Solver"];
    private static readonly string[] TopLevelValues = [.. NamedSections, "Recipe", PipelinePlan.Key];
    private readonly List<Setting> items;

    public Settings(IEnumerable<Setting> items) => this.items = [.. items.Select(ExpandShorthand)];

    public Setting? this[string key] => items.FindLast(setting => setting.IsAt(key));

    /// <summary>Settings whose relative paths start from the current folder.</summary>
    public static Settings From(IEnumerable<KeyValuePair<string, string?>> values, string source) =>
        new(values.Select(pair => new Setting(pair.Key, pair.Value, source, Environment.CurrentDirectory)));

    /// <summary>The variables CHI2_Recipe and CHI2_Section__Key.</summary>
    public static Settings FromEnvironment() => new(
        from DictionaryEntry entry in Environment.GetEnvironmentVariables()
        let name = (string)entry.Key
        where name.StartsWith("CHI2_", StringComparison.OrdinalIgnoreCase)
        let key = name["CHI2_".Length..].Replace("__", ":", StringComparison.Ordinal)
        where key.Contains(':', StringComparison.Ordinal) || TopLevelValues.Contains(key, StringComparer.OrdinalIgnoreCase)
        orderby name
        select new Setting(key, (string?)entry.Value, $"environment variable {name}", Environment.CurrentDirectory));

    /// <summary>These settings with others laid over them. A list is replaced whole.</summary>
    public Settings With(IEnumerable<Setting> overrides)
    {
        var top = new Settings(overrides);
        var replaced = top.Select(setting => OwnerOf(setting.Key)).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // To name an estimator is to stop using a fixed α, or a fixed step of the solver.
        if (replaced.Contains("Estimator:Name"))
        {
            replaced.UnionWith(["Estimator:Alpha", "Solver:Step"]);
        }

        return new Settings([.. items.Where(setting => !replaced.Contains(OwnerOf(setting.Key))), .. top]);
    }

    public Settings Under(string section) => new(items.Where(setting => setting.IsUnder(section)));

    public Settings Without(string section) => new(items.Where(setting => !setting.IsUnder(section) && !setting.IsAt(section)));

    /// <summary>The items of a list, whether written as one or as a single value with commas.</summary>
    public List<Setting> List(string key) => this[key] is { Value: string joined } single
        ? [.. joined.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(part => single with { Value = part })]
        : [.. Under(key).Where(setting => setting.Value is not null).OrderBy(setting => setting.Key.Length)
            .ThenBy(setting => setting.Key, StringComparer.Ordinal)];

    /// <summary>A key up to its first list index.</summary>
    public static string OwnerOf(string key) =>
        string.Join(':', key.Split(':').TakeWhile(part => part.Length == 0 || !part.All(char.IsAsciiDigit)));

    public IEnumerator<Setting> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>"Estimator": "gcv" stands for Estimator:Name.</summary>
    private static Setting ExpandShorthand(Setting setting) =>
        NamedSections.Any(setting.IsAt) ? setting with { Key = setting.Key + ":Name" } : setting;
}
