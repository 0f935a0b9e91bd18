namespace Chi2Plugins.Engine;

/// <summary>The problem plugin that a configuration names or implies, with its options bound.</summary>
/// <param name="Entry">Null for a problem that the calling program has in memory.</param>
/// <param name="Plugin">Loads it.</param>
internal sealed record ProblemPlan(PluginEntry? Entry, IProblem Plugin)
{
    private const string Section = "Problem";

    /// <summary>Those that are installed. Some of them apply to what is loaded.</summary>
    public InterpreterSet Interpreters { get; init; } = InterpreterSet.None;

    public string Name => Entry?.Name ?? "in-memory";

    /// <summary>What to call it in a message.</summary>
    public string Description => Entry?.Title ?? "problem in memory";

    /// <summary>The name of the data file, or else of the problem.</summary>
    public string Title => PluginEntry.OptionsOf(Plugin).Find(option => option.Name == "Data")?.Value is FileInfo data ? data.Name : Name;

    public static ProblemPlan Of(ProblemDefinition given, SectionBinder binder)
    {
        if (binder.Settings.Under(Section).FirstOrDefault(setting => !setting.IsFromRecipe) is Setting stray)
        {
            throw stray.Error("the problem is given in memory, so it takes no keys. Put this in its ProblemDefinition.");
        }

        return new ProblemPlan(Entry: null, new InMemory(given));
    }

    public static ProblemPlan Bind(SectionBinder binder, PluginCatalog catalog)
    {
        PluginEntry entry = binder.Settings["Problem:Name"] is { Value: string name } setting
            ? catalog.Find(PluginKind.Problem, name, setting)
            : Recognize(binder.Settings, catalog);
        var plugin = (IProblem)entry.Create();
        binder.Record("Problem:Name", entry.Name);
        binder.Bind(PluginEntry.OptionsObject(plugin), Section);
        binder.RefuseUnknown(Section, key => catalog.AnyHasOption(PluginKind.Problem, key));
        return new ProblemPlan(entry, plugin);
    }

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        using var log = new FindingLog();
        ProblemDefinition problem = Plugin.Load(cancellation);
        foreach (string warning in problem.JoinedWith.Prepend(problem).SelectMany(set => set.Warnings))
        {
            Finding.Raise("problem-warning", warning);
        }

        ProblemRules.Check(problem, Description);
        foreach (ProblemDefinition set in problem.JoinedWith.Prepend(problem))
        {
            Interpreters.For(set).CheckProblem(set);
        }

        Finding[] findings = log.ToArray();
        return problem with { Findings = findings, Warnings = FindingLog.Messages(findings) };
    }

    private static PluginEntry Recognize(Settings settings, PluginCatalog catalog)
    {
        // The problem that is picked reads its files again, and raises their findings then.
        using IDisposable silence = FindingLog.Silence();
        List<(PluginEntry Entry, Recognition Fit)> fits = [];
        InputException? refusal = null;
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Problem).Where(entry => entry.IsRecognizable))
        {
            try
            {
                object plugin = entry.Create();
                new SectionBinder(settings).Bind(PluginEntry.OptionsObject(plugin), Section);
                fits.Add((entry, ((IRecognizableProblem)plugin).Recognize()));
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        Recognition best = fits.Select(fit => fit.Fit).DefaultIfEmpty().Max();
        PluginEntry[] suited = [.. fits.Where(fit => fit.Fit == best && best != Recognition.No).Select(fit => fit.Entry)];
        if (suited is [PluginEntry only])
        {
            return only;
        }

        IEnumerable<PluginEntry> choices = suited is [] ? catalog.OfKind(PluginKind.Problem) : suited;
        throw refusal ?? new InputException(
            "The kind of problem is not clear from the input. Give a data file (Problem:Data), or name the problem with --problem "
            + $"(Problem:Name): {string.Join(", ", choices.Select(entry => entry.Name))}.");
    }

    private sealed class InMemory(ProblemDefinition given) : IProblem
    {
        public ProblemDefinition Load(CancellationToken cancellation) => given;
    }
}
