namespace Chi2Plugins.Engine;

/// <summary>One choice of an item from each axis, bound to plugins.</summary>
internal sealed class StudyCase
{
    /// <exception cref="InputException">A setting is at fault.</exception>
    public StudyCase(string[] labels, Settings settings, PluginSource plugins)
    {
        PluginCatalog catalog = plugins.For(settings);
        (Labels, Plan) = (labels, new InversionPlan(settings, catalog));

        // The default stabilizer depends on the problem, but its keys can be checked before any problem is loaded.
        var trial = new SectionBinder(Plan.Binder.Settings);
        Recipe recipe = Recipe.NamedIn(settings);
        StabilizerPlan.Bind(trial, catalog, [recipe.Focusing, recipe.Smoothing]);
        Bound = [.. Plan.Binder.Used, .. trial.Used];

        string Text(string key) => OptionValue.Format(Plan.Binder.Used.Find(pair => pair.Key == key).Value);
        Estimator = Text("Estimator:Alpha").Length > 0 ? "fixed" : Text("Estimator:Name");
        Plugins =
        [
            Plan.Problem.Entry,
            .. catalog.OfKind(PluginKind.Stabilizer),
            .. catalog.OfKind(PluginKind.Estimator).Where(entry => entry.Name == Estimator),
        ];
        ProblemKey = string.Join('\0', Bound
            .Where(pair => pair.Key.StartsWith("Problem:", StringComparison.Ordinal))
            .Select(pair => OptionValue.Format(pair.Value))
            .Prepend(Plan.Problem.Entry.Assembly.Path));
    }

    /// <summary>The label of its item on each axis.</summary>
    public string[] Labels { get; }

    public InversionPlan Plan { get; }

    public string Estimator { get; }

    /// <summary>The options' values, defaults included.</summary>
    public KeyValuePair<string, object?>[] Bound { get; }

    /// <summary>The plugins that it may use.</summary>
    public PluginEntry[] Plugins { get; }

    /// <summary>Equal for cases that can share one loaded problem.</summary>
    public string ProblemKey { get; }
}
