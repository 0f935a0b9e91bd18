namespace Chi2Plugins.Engine;

/// <summary>The stages that a configuration names, or else those that its problem and its recipe offer.</summary>
internal sealed class PipelinePlan
{
    /// <summary>The key of the list, the word for an empty one, and the section of the stages' options.</summary>
    public const string Key = "Pipeline", None = "none", Section = "Stage";

    private readonly Settings settings;
    private readonly PluginCatalog catalog;

    /// <summary>Null if the configuration leaves the list open.</summary>
    private readonly PluginEntry[]? named;

    /// <exception cref="InputException">A name or an option is at fault.</exception>
    public PipelinePlan(Settings settings, PluginCatalog catalog)
    {
        this.settings = settings;
        this.catalog = catalog;
        named = ReadNames();

        // The list may depend on the problem, but keys are checked before that is loaded.
        var binder = new SectionBinder(settings);
        binder.Record(Key, named?.Select(entry => entry.Name).DefaultIfEmpty(None).ToArray());
        foreach (PluginEntry entry in settings.Under(Section).Any() ? catalog.OfKind(PluginKind.Stage) : [])
        {
            Bind(entry, binder);
        }

        binder.RefuseUnknown(Section);
        Bound = [.. binder.Used];
    }

    /// <summary>What the configuration says of the stages.</summary>
    public KeyValuePair<string, object?>[] Bound { get; }

    /// <summary>The stages that a run may use.</summary>
    public IEnumerable<PluginEntry> Candidates => named ?? catalog.OfKind(PluginKind.Stage);

    /// <param name="sets">The data sets.</param>
    /// <param name="offered">The default stages of each, by name.</param>
    public Pipeline For(ProblemDefinition[] sets, IEnumerable<IReadOnlyList<string>> offered)
    {
        PluginEntry[] entries = named ?? Default(sets, offered);
        foreach (string required in sets.SelectMany(set => set.RequiredStages))
        {
            if (!entries.Any(entry => entry.Name.Equals(required, StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException(
                    $"The problem's options need the stage '{required}', which {Key} lacks. Add it with --pipeline, or leave those out.");
            }
        }

        var binder = new SectionBinder(settings);
        binder.Record(Key, Array.ConvertAll(entries, entry => entry.Name));
        Stage[] stages = Array.ConvertAll(entries, entry => Bind(entry, binder));
        if (stages.Skip(1).FirstOrDefault(stage => stage.Plugin is IJointStage) is Stage late)
        {
            throw new InputException(
                $"{Key}: the {late.Entry.Title} sees all the properties at once, so it must come first. Move it there.");
        }

        return new Pipeline(stages, [.. binder.Used], catalog.WithReadersAndImports(entries, binder.Used));
    }

    private static Stage Bind(PluginEntry entry, SectionBinder binder)
    {
        var plugin = (IStage)entry.Create();
        binder.Bind(PluginEntry.OptionsObject(plugin), Section, entry.Section);
        return new Stage(entry, plugin);
    }

    private PluginEntry[]? ReadNames()
    {
        List<Setting> names = settings.List(Key);
        if (names is [])
        {
            return null;
        }

        if (names is [Setting only] && None.Equals(only.Value, StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        PluginEntry[] entries = [.. names.Select(name => catalog.Find(PluginKind.Stage, name.Value!, name))];
        if (entries.Distinct().Count() < entries.Length)
        {
            throw (names[0] with { Key = Key }).Error("a stage is named twice. Keep one.");
        }

        return entries;
    }

    /// <summary>Several data sets take the stages of them all, in the order of the longest list.</summary>
    private PluginEntry[] Default(ProblemDefinition[] sets, IEnumerable<IReadOnlyList<string>> offered)
    {
        var origin = new Setting(Key, null, "the default for this problem", "");
        PluginEntry Find(string name) => catalog.Find(PluginKind.Stage, name, origin);

        List<PluginEntry> entries = [.. offered.OrderByDescending(list => list.Count).SelectMany(list => list).Select(Find).Distinct()];
        if (sets.Length > 1)
        {
            // Sets are weighed against each other once each has found its own errors, so that stage lies just outside those.
            int search = entries.FindIndex(entry => ((IStage)entry.Create()).FindsErrors);
            entries.Insert(Math.Max(0, search), Find(Recipe.WeighingStage));
        }

        if (sets.DistinctBy(set => set.ModelQuantity).Count() > 1)
        {
            entries.Insert(0, Find(Recipe.CouplingStage));
        }

        return [.. entries.Distinct()];
    }
}
