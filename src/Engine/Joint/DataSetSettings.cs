namespace Chi2Plugins.Engine;

/// <summary>The <c>DataSets</c> section: under each set's name, the settings that it lays over the common ones.</summary>
internal static class DataSetSettings
{
    public const string Section = "DataSets";

    private const int LongestName = 60;

    /// <summary>A name is part of keys and of the names of files.</summary>
    public static bool IsName(string name) => name is [char first, ..] && char.IsAsciiLetter(first) && name.Length <= LongestName
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    /// <summary>The settings that invert some files: alone, or together under names like their own.</summary>
    public static Settings For(string[] files, string source)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        string NameOf(string file)
        {
            string stem = string.Concat(Path.GetFileNameWithoutExtension(file).Take(LongestName - 10)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-' ? letter : '_'));
            stem = IsName(stem) ? stem : "set" + stem;
            return Enumerable.Range(1, files.Length).Select(copy => copy == 1 ? stem : FormattableString.Invariant($"{stem}-{copy}"))
                .First(taken.Add);
        }

        string KeyOf(string file) => files.Length == 1 ? "Problem:Data" : $"{Section}:{NameOf(file)}:Problem:Data";
        return Settings.From([.. files.Select(file => KeyValuePair.Create<string, string?>(KeyOf(file), file))], source);
    }

    /// <summary>Each set's own settings, in the order in which the sets are first named.</summary>
    public static (string Name, Settings Own)[] Split(Settings settings) =>
    [
        .. settings.Where(setting => setting.IsUnder(Section) || (setting.IsAt(Section) && setting.Value is not null))
            .GroupBy(NameIn, StringComparer.OrdinalIgnoreCase)
            .Select(set => (set.Key, new Settings(set.Select(setting => Within(set.Key, setting))))),
    ];

    public static KeyValuePair<string, object?> Under(string name, KeyValuePair<string, object?> own) =>
        new($"{Section}:{name}:{own.Key}", own.Value);

    /// <summary>The key that gives all sets what another gives one.</summary>
    public static string CommonKey(string key) => key.StartsWith($"{Section}:", StringComparison.Ordinal) ? key.Split(':', 3)[^1] : key;

    private static string NameIn(Setting setting) => setting.Key.Split(':') switch
    {
        [_, string name, ..] when !IsName(name) =>
            throw setting.Error($"'{name}' cannot be the name of a data set. Give a letter, then letters, digits, '-' or '_'."),
        [_, _, string top, ..] when top.ToUpperInvariant() is "PLUGINS" or "DATASETS" or "STUDY" or "PIPELINE" or "STAGE" =>
            throw setting.Error($"{top} belongs to the whole run. Move it out of {Section}."),
        [_, string name, _, ..] => name,
        _ => throw setting.Error($"give a data set's name and then a key, as in {Section}:ground:Problem:Data=ground.csv."),
    };

    private static Setting Within(string name, Setting setting) =>
        setting with { Key = setting.Key[(Section.Length + name.Length + 2)..], Source = $"{setting.Source}, under {Section}:{name}" };
}
