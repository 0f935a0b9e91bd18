namespace Chi2Plugins.Engine;

internal enum Verdict
{
    Passed,
    Failed,
    Skipped,
}

/// <summary>What one check found of one plugin.</summary>
/// <param name="Plugin">The plugin's title, or its file's name.</param>
/// <param name="Check">The clause of the contract.</param>
/// <param name="Verdict">Whether it holds.</param>
/// <param name="Reason">What is wrong and how to mend it; empty if it passed.</param>
internal sealed record CheckResult(string Plugin, string Check, Verdict Verdict, string Reason = "");

/// <summary>One clause of a contract. Its test gives what is wrong, or null.</summary>
internal sealed record Clause(string Name, Func<string?> Test);

/// <summary>Tests the plugins in a DLL or a folder against their contracts.</summary>
internal static class PluginCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <param name="path">The DLL or folder.</param>
    /// <param name="settings">Options for the plugins.</param>
    /// <param name="samples">Files for the readers.</param>
    /// <param name="installed">The other plugins, which these may import, and with which a stage or an interpreter is tried.</param>
    /// <param name="hostFlags">The flags that no plugin can have.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">There is no plugin there.</exception>
    public static IEnumerable<CheckResult> Run(
        string path, Settings settings, FileInfo[] samples, PluginSource installed, string[] hostFlags, CancellationToken cancellation)
    {
        if (!Path.Exists(path))
        {
            throw new InputException($"{path}: there is no such file or folder.");
        }

        Func<PluginCatalog> others = () => installed.For(settings.With(Settings.From([new("Plugins:Checked", path)], "PATH")));
        var catalog = new PluginCatalog([path], importable: others());
        if (catalog.Entries.Count + catalog.Failures.Count == 0)
        {
            throw new InputException(
                $"{path} holds no plugin. Give the DLL or the folder that the build wrote, and mark the class with "
                + $"one of {string.Join(", ", Enum.GetValues<PluginKind>().Select(kind => $"[{kind}]"))}.");
        }

        bool isTriedOnProblems = catalog.Has(PluginKind.Interpreter) || catalog.Has(PluginKind.Stage);
        RefuseUnknownKeys(catalog, isTriedOnProblems ? settings.Without("Problem") : settings);
        return catalog.Failures
            .Select(failure => new CheckResult(Path.GetFileName(failure.Path), "loading", Verdict.Failed, failure.Reason))
            .Concat(catalog.Entries.SelectMany(entry => Check(entry, settings, samples, others, hostFlags, cancellation)));
    }

    /// <summary>Later clauses lean on earlier ones, so the first failure ends the check.</summary>
    private static IEnumerable<CheckResult> Check(
        PluginEntry entry, Settings settings, FileInfo[] samples, Func<PluginCatalog> others, string[] hostFlags,
        CancellationToken cancellation)
    {
        object Create()
        {
            object plugin = entry.Create();
            new SectionBinder(settings).Bind(PluginEntry.OptionsObject(plugin), $"{entry.Kind}", entry.Section);
            return plugin;
        }

        IEnumerable<Clause> clauses = entry.Kind switch
        {
            PluginKind.Estimator => EstimatorContract.Clauses(() => (IEstimator)Create()),
            PluginKind.Stabilizer => StabilizerContract.Clauses(() => (IStabilizer)Create()),
            PluginKind.Misfit => MisfitContract.Clauses(() => (IMisfit)Create()),
            PluginKind.Interpreter => new InterpreterContract(() => (IInterpreter)Create(), settings, others()).Clauses(),
            PluginKind.Solver => SolverContract.Clauses(() => (ISolver)Create()),
            PluginKind.Stage => new StageContract(entry, () => (IStage)Create(), settings, others()).Clauses(),
            PluginKind.Reader => new ReaderContract(entry, samples).Clauses(),
            _ => new ProblemContract(entry, () => (IProblem)Create(), hasOptions: settings.Under("Problem").Any()).Clauses(),
        };

        // A problem under test may read its files through an installed reader.
        bool loadsProblem = entry.Kind is PluginKind.Problem or PluginKind.Interpreter or PluginKind.Stage;
        using IDisposable? readers = loadsProblem ? others().UseReaders() : null;
        foreach (Clause clause in clauses.Prepend(new("loading and options", () => OptionsFault(entry) ?? FlagsFault(entry, hostFlags))))
        {
            CheckResult result = Judge(entry, clause, cancellation);
            yield return result;
            if (result.Verdict != Verdict.Passed)
            {
                yield break;
            }
        }
    }

    private static CheckResult Judge(PluginEntry entry, Clause clause, CancellationToken cancellation)
    {
        Task<string?> test = Task.Factory.StartNew(clause.Test, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string? fault = Task.WaitAny([test], (int)Patience.TotalMilliseconds, cancellation) < 0
            ? $"It had not returned after {Patience.TotalSeconds} s, and a run could not be cancelled. Look for a loop that never ends."
            : test.Exception?.GetBaseException() is Exception error ? RunRecord.Describe(error)
            : test.Result;
        bool isSkipped = test.Exception?.GetBaseException() is UncheckableException;
        return isSkipped
            ? new(entry.Title, clause.Name, Verdict.Skipped, test.Exception!.GetBaseException().Message)
            : new(entry.Title, clause.Name, fault is null ? Verdict.Passed : Verdict.Failed, fault ?? "");
    }

    /// <summary>A key that no plugin here has would leave the one that it was meant for checked with its defaults.</summary>
    private static void RefuseUnknownKeys(PluginCatalog catalog, Settings settings)
    {
        foreach (PluginKind kind in Enum.GetValues<PluginKind>())
        {
            var binder = new SectionBinder(settings);
            foreach (PluginEntry entry in catalog.OfKind(kind))
            {
                foreach (Option option in PluginCatalog.CreateAll([entry]).SelectMany(PluginEntry.OptionsOf))
                {
                    binder.Record($"{entry.Section}:{option.Name}", null);
                }
            }

            binder.RefuseUnknown($"{kind}");
        }
    }

    private static string? FlagsFault(PluginEntry entry, string[] hostFlags)
    {
        string[] keys = [.. PluginEntry.OptionsOf(entry.Create()).Select(option => $"{entry.Section}:{option.Name}")];
        HashSet<string> taken = [.. hostFlags];
        foreach (PluginFlag flag in PluginFlag.Of(entry))
        {
            string? fault = !flag.IsWellFormed ? "is malformed. Write two hyphens, then letters, digits or '-', and a word for each key."
                : !taken.Add(flag.Name) ? "is the host's own, or is declared twice. Rename it."
                : flag.Keys.Select(Settings.OwnerOf).Except(keys).FirstOrDefault() is string key ? $"sets {key}, which is no option."
                : null;
            if (fault is not null)
            {
                return $"The flag '{flag.Name}' {fault}";
            }
        }

        return null;
    }

    private static string? OptionsFault(PluginEntry entry)
    {
        object plugin = entry.Create();
        object? options = PluginEntry.OptionsObject(plugin);
        IEnumerable<Option> hosts = Option.Of(entry.Kind switch
        {
            PluginKind.Estimator => new AlphaOptions(),
            PluginKind.Solver => new SolverOptions(),
            PluginKind.Interpreter => new InterpreterOptions(),
            _ => null,
        });
        string[] reserved = ["Name", .. hosts.Select(option => option.Name)];
        if (Option.Of(options).Find(option => reserved.Contains(option.Name, StringComparer.OrdinalIgnoreCase)) is Option clash)
        {
            return $"The host has a key {entry.Kind}:{clash.Name} of its own, so setting this option would set that too. Rename it.";
        }

        return options != PluginEntry.OptionsObject(plugin)
            ? "Options gives a new object each time, so settings would be lost. Write Options { get; } = new();"
            : options?.GetType().GetProperties().Where(property => property.SetMethod?.IsPublic == true).Select(property => property.Name)
                .Except(Option.Of(options).Select(option => option.Name)).FirstOrDefault() is string name
            ? $"The option {name} cannot be set from a configuration. Use a number, bool, string, enum, FileInfo, or an array of those."
            : null;
    }
}

/// <summary>A check cannot be made with what it was given, which says nothing against the plugin.</summary>
internal sealed class UncheckableException(string message) : Exception(message);
