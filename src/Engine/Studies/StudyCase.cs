namespace Chi2Plugins.Engine;

/// <summary>One choice of an item from each axis, bound to plugins.</summary>
internal sealed class StudyCase
{
    /// <exception cref="InputException">A setting is at fault.</exception>
    public StudyCase(string[] labels, Settings settings, PluginSource plugins)
    {
        // The plan keeps its findings, and the study weighs them once it knows all its cases.
        using IDisposable silence = FindingLog.Silence();
        PluginCatalog catalog = plugins.For(settings);
        IsYardstick = BestAlpha.Name.Equals(settings["Estimator:Name"]?.Value, StringComparison.OrdinalIgnoreCase)
            && !catalog.OfKind(PluginKind.Estimator).Any(entry => entry.Name.Equals(BestAlpha.Name, StringComparison.OrdinalIgnoreCase));
        settings = IsYardstick ? settings.With(Settings.From([new("Estimator:Name", BestAlpha.Guide)], "in the sweep")) : settings;
        Labels = labels;
        Plan = new RunPlan(settings, catalog);
        Bound = [.. Plan.Used, .. Plan.Pipeline.Bound, .. Plan.Plans.SelectMany(each => TryStabilizer(each.Binder.Settings, catalog))];
        InversionPlan first = Plan.Plans[0];
        Estimator = IsYardstick ? BestAlpha.Name : first.Methods.EstimatorName;
        Plugins =
        [
            .. Plan.Plans.Select(each => each.Problem.Entry!),
            .. catalog.OfKind(PluginKind.Stabilizer),
            .. first.Problem.Interpreters.Entries,
            .. Plan.Plans.SelectMany(each => each.Methods.Entries),
            .. Plan.Pipeline.Candidates,
        ];
        Plugins = catalog.WithReadersAndImports(Plugins, Bound);
        ProblemKey = string.Join('\0', Plan.Plans.SelectMany(each => each.Binder.Used
            .Where(pair => pair.Key.StartsWith("Problem:", StringComparison.Ordinal))
            .Select(pair => OptionValue.Format(pair.Value))
            .Prepend(each.Problem.Entry!.Assembly.Path)));
    }

    /// <summary>The label of its item on each axis.</summary>
    public string[] Labels { get; }

    public RunPlan Plan { get; }

    public string Estimator { get; }

    /// <summary>Whether its α is that of <see cref="BestAlpha"/>.</summary>
    public bool IsYardstick { get; }

    /// <summary>The options' values, defaults included.</summary>
    public KeyValuePair<string, object?>[] Bound { get; }

    /// <summary>The plugins that it may use.</summary>
    public PluginEntry[] Plugins { get; }

    /// <summary>Equal for cases that can share one loaded problem.</summary>
    public string ProblemKey { get; }

    /// <summary>Checks the stabilizer's keys before any problem is loaded, although its default depends on the problem.</summary>
    private static IEnumerable<KeyValuePair<string, object?>> TryStabilizer(Settings settings, PluginCatalog catalog)
    {
        Recipe recipe = Recipe.NamedIn(settings);
        string[] defaults = settings["Stabilizer:Name"]?.Value is null ? recipe.Stabilizers(focuses: true, learns: false) : [];

        // A mistyped key may have been meant for either default.
        var trial = new SectionBinder(settings);
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Stabilizer).Where(entry => defaults.Contains(entry.Name)))
        {
            PluginEntry.OptionsOf(entry.Create()).ForEach(option => trial.Record($"Stabilizer:{option.Name}", null));
        }

        int offered = trial.Used.Count;
        StabilizerPlan.Bind(trial, catalog, defaults);
        return trial.Used.Skip(offered);
    }
}
