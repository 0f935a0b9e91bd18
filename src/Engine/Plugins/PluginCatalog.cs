namespace Chi2Plugins.Engine;

/// <summary>The plugins found in some places, and the files there that failed. One bad file never hides another.</summary>
internal sealed class PluginCatalog
{
    private readonly List<PluginEntry> entries = [];
    private readonly List<PluginFailure> failures = [];

    /// <param name="places">DLLs, plugins' folders, or folders of both. Where two plugins share a name, the earlier one counts.</param>
    /// <param name="collectible">Whether the plugins can be unloaded, at the price of their precompiled code.</param>
    /// <param name="importable">Where its plugins' imports are found, if not among themselves.</param>
    public PluginCatalog(IEnumerable<string> places, bool collectible = false, PluginCatalog? importable = null)
    {
        Importable = importable ?? this;
        foreach (string file in places.SelectMany(Libraries).Distinct())
        {
            Add(new PluginAssembly(file, collectible, this));
        }
    }

    public IReadOnlyList<PluginEntry> Entries => entries;

    public IReadOnlyList<PluginFailure> Failures => failures;

    /// <summary>The plugins that these may import.</summary>
    public PluginCatalog Importable { get; }

    public bool Has(PluginKind kind) => entries.Exists(entry => entry.Kind == kind);

    public PluginEntry? Lookup(PluginKind kind, string name) =>
        entries.Find(entry => entry.Kind == kind && entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<PluginEntry> OfKind(PluginKind kind) =>
        entries.Where(entry => entry.Kind == kind).OrderBy(entry => entry.Name, StringComparer.Ordinal);

    /// <param name="kind">The kind of plugin.</param>
    /// <param name="name">Its name.</param>
    /// <param name="origin">The setting that names it.</param>
    public PluginEntry Find(PluginKind kind, string name, Setting origin) => Lookup(kind, name) ?? throw origin.Error(
        $"no {OptionValue.Format(kind)} '{name}' is installed. {Spelling.Mend(name, OfKind(kind).Select(entry => entry.Name))}"
        + (failures.Count > 0 ? " Some plugins failed to load; `chi2 plugins` says why." : ""));

    /// <summary>Creates each plugin that can be created.</summary>
    public static IEnumerable<object> CreateAll(IEnumerable<PluginEntry> wanted)
    {
        foreach (PluginEntry entry in wanted)
        {
            object plugin;
            try
            {
                plugin = entry.Create();
            }
            catch (InputException)
            {
                continue;
            }

            yield return plugin;
        }
    }

    /// <summary>Says where a plugin that is used hides another of its name.</summary>
    public void NoteShadows(IEnumerable<PluginEntry> used)
    {
        foreach (PluginFailure failure in failures)
        {
            if (failure.ShadowedBy is PluginEntry entry && used.Contains(entry))
            {
                Finding.Raise("plugin-shadowed", $"The {entry.Title} was taken from {entry.Assembly.Path}, and the one in {failure.Path} "
                    + "was not used. Rename or remove one.");
            }
        }
    }

    public void Unload() => entries.Select(entry => entry.Assembly).Distinct().ToList().ForEach(assembly => assembly.Unload());

    public bool AnyHasOption(PluginKind kind, string name) => CreateAll(OfKind(kind))
        .Any(plugin => PluginEntry.OptionsOf(plugin).Any(option => option.Name.Equals(name, StringComparison.OrdinalIgnoreCase)));

    private static IEnumerable<string> Libraries(string place)
    {
        place = Path.GetFullPath(place);
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            MatchCasing = MatchCasing.CaseInsensitive
        };
        return File.Exists(place) ? [place]
            : Directory.Exists(place) ? Directory.GetFiles(place, "*.dll", search).Order(StringComparer.Ordinal)
            : [];
    }

    private static bool IsName(string name) =>
        name.Length > 0 && char.IsLetter(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_');

    private void Add(PluginAssembly assembly)
    {
        try
        {
            foreach (PluginEntry entry in PluginScanner.Scan(assembly))
            {
                if (!IsName(entry.Name))
                {
                    failures.Add(
                        new(assembly.Path, $"'{entry.Name}' cannot be a plugin's name. Use a letter, then letters, digits, '-' or '_'."));
                }
                else if (Lookup(entry.Kind, entry.Name) is PluginEntry earlier)
                {
                    string reason = $"Duplicate name: the {entry.Title} comes from {earlier.Assembly.Path}. Rename or remove one.";
                    failures.Add(new(assembly.Path, reason) { ShadowedBy = earlier });
                }
                else
                {
                    entries.Add(entry);
                }
            }
        }
        catch (InputException error)
        {
            failures.Add(new(assembly.Path, error.Message));
        }
    }
}
