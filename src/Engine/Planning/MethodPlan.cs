namespace Chi2Plugins.Engine;

/// <summary>The solver, the estimator and the misfit that a configuration names, with their options bound.</summary>
internal sealed class MethodPlan
{
    private readonly SectionBinder binder;
    private readonly PluginCatalog catalog;

    /// <summary>With no solver or misfit named, the pass does without, so that a host which brings its own plugins needs neither.</summary>
    public MethodPlan(SectionBinder binder, PluginCatalog catalog)
    {
        this.binder = binder;
        this.catalog = catalog;
        var options = new SolverOptions();
        var alphaOptions = new AlphaOptions();
        (Solver, ISolver? solver) = Bind<ISolver>(PluginKind.Solver, options);
        (Estimator, IEstimator? estimator) = Bind<IEstimator>(PluginKind.Estimator, alphaOptions);
        (Misfit, IMisfit? misfit) = Bind<IMisfit>(PluginKind.Misfit, common: null);
        Method = new Method { Solver = solver, Estimator = estimator, Misfit = misfit, Options = options, AlphaOptions = alphaOptions };
        if (options.Step is not null && alphaOptions.Alpha is not null)
        {
            throw binder.Settings["Solver:Step"]!.Error("this and a fixed α both say which solution to take. Keep one.");
        }
    }

    public Method Method { get; }

    public PluginEntry? Solver { get; }

    public PluginEntry? Estimator { get; }

    public PluginEntry? Misfit { get; }

    public string SolverName => Solver?.Name ?? Recipe.UsualSolver;

    public string EstimatorName => Method.ChoosesAlpha ? Estimator!.Name : "fixed";

    public string MisfitName => Misfit?.Name ?? Recipe.UsualMisfit;

    /// <summary>Those that have a part in the result.</summary>
    public IEnumerable<PluginEntry> Entries => new[] { Method.ChoosesAlpha ? Estimator : null, Misfit, Solver }.OfType<PluginEntry>();

    /// <param name="kind">The kind of plugin, after which its section is named.</param>
    /// <param name="common">The host's own options in that section.</param>
    private (PluginEntry? Entry, T? Plugin) Bind<T>(PluginKind kind, object? common)
        where T : class
    {
        string section = $"{kind}";
        PluginEntry? entry = binder.Settings[$"{section}:Name"] is { Value: string name } setting
            ? catalog.Find(kind, name, setting)
            : null;
        var plugin = (T?)entry?.Create();
        binder.Record($"{section}:Name", entry?.Name);
        binder.Bind(common, section);
        binder.Bind(plugin is null ? null : PluginEntry.OptionsObject(plugin), section);
        binder.RefuseUnknown(section, key => catalog.AnyHasOption(kind, key));
        return (entry, plugin);
    }
}
