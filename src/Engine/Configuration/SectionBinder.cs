namespace Chi2Plugins.Engine;

/// <summary>Fills options from settings, refuses keys that nothing takes, and keeps a record of every value used.</summary>
internal sealed class SectionBinder(Settings settings)
{
    public Settings Settings { get; private set; } = settings;

    /// <summary>Every option with its value, defaults included.</summary>
    public List<KeyValuePair<string, object?>> Used { get; } = [];

    /// <summary>Binds a section that belongs to the host alone.</summary>
    public T Bind<T>(string section)
        where T : new()
    {
        T options = new();
        Bind(options, section);
        RefuseUnknown(section);
        return options;
    }

    /// <param name="options">The object to fill.</param>
    /// <param name="sections">Where to look. A later section wins, and the last one is recorded.</param>
    public void Bind(object? options, params string[] sections)
    {
        foreach (Option option in Option.Of(options))
        {
            foreach (string section in sections)
            {
                option.Bind(Settings, $"{section}:{option.Name}");
            }

            string key = $"{sections[^1]}:{option.Name}";
            option.CheckRequired(key);
            Record(key, option.Value);
        }
    }

    /// <summary>Lays a problem's defaults for a section beneath the settings, for what is bound from now on.</summary>
    public void AddDefaults(string section, IEnumerable<KeyValuePair<string, string>> defaults)
    {
        IEnumerable<Setting> offered = defaults.Select(pair =>
            new Setting($"{section}:{pair.Key}", pair.Value, "the problem's default", Folder: "") { IsFromRecipe = true });

        // A null in the section asks for the default, which is now the problem's.
        IEnumerable<Setting> given = Settings.Where(setting => setting.Value is not null || !setting.IsUnder(section));
        Settings = new Settings(offered).With(given);
    }

    public void Record(string key, object? value) => Used.Add(new(key, value));

    /// <summary>Refuses the user's keys in a section that were not bound.</summary>
    /// <param name="section">The section.</param>
    /// <param name="isForAnotherPlugin">
    /// Whether some other installed plugin has an option. Such a key draws only a finding, so that one file can serve several methods.
    /// </param>
    public void RefuseUnknown(string section, Func<string, bool>? isForAnotherPlugin = null)
    {
        string prefix = section + ":";
        string[] bound = [.. Used
            .Where(pair => pair.Key.StartsWith(prefix, StringComparison.Ordinal))
            .Select(pair => pair.Key[prefix.Length..])];
        string[] known = [.. bound, .. bound.Select(LastPart)];
        foreach (Setting setting in Settings.Under(section).Where(setting => !setting.IsFromRecipe))
        {
            string name = setting.Key[prefix.Length..];
            string option = Settings.OwnerOf(name);
            if (known.Contains(option, StringComparer.OrdinalIgnoreCase))
            {
                continue;
            }

            if (isForAnotherPlugin?.Invoke(LastPart(option)) != true)
            {
                throw setting.Error($"there is no such key. {Spelling.Mend(name, known)}");
            }

            if (setting.Value is not null)
            {
                UsedKeys.RaiseUnused(setting.Key, $": the chosen {section.ToLowerInvariant()} has no such option.");
            }
        }
    }

    private static string LastPart(string key) => key[(key.LastIndexOf(':') + 1)..];
}
