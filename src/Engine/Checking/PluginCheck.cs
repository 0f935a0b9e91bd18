using Chi2Plugins.Solver;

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
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">There is no plugin there.</exception>
    public static IEnumerable<CheckResult> Run(string path, Settings settings, CancellationToken cancellation)
    {
        var catalog = new PluginCatalog(Path.Exists(path) ? [path] : throw new InputException($"{path}: there is no such file or folder."));
        if (catalog.Entries.Count + catalog.Failures.Count == 0)
        {
            throw new InputException(
                $"{path} holds no plugin. Give the DLL or the folder that the build wrote, and mark the class with "
                + "[Estimator], [Stabilizer], [Misfit] or [Problem].");
        }

        RefuseUnknownKeys(catalog, settings);
        return catalog.Failures
            .Select(failure => new CheckResult(Path.GetFileName(failure.Path), "loading", Verdict.Failed, failure.Reason))
            .Concat(catalog.Entries.SelectMany(entry => Check(entry, settings, cancellation)));
    }

    /// <summary>Later clauses lean on earlier ones, so the first failure ends the check.</summary>
    private static IEnumerable<CheckResult> Check(PluginEntry entry, Settings settings, CancellationToken cancellation)
    {
        object Create()
        {
            object plugin = entry.Create();
            new SectionBinder(settings).Bind(PluginEntry.OptionsObject(plugin), entry.Kind.ToString());
            return plugin;
        }

        IEnumerable<Clause> clauses = entry.Kind switch
        {
            PluginKind.Estimator => EstimatorContract.Clauses(() => (IEstimator)Create()),
            PluginKind.Stabilizer => StabilizerContract.Clauses(() => (IStabilizer)Create()),
            PluginKind.Misfit => MisfitContract.Clauses(() => (IMisfit)Create()),
            _ => new ProblemContract(entry, () => (IProblem)Create(), hasOptions: settings.Under("Problem").Any()).Clauses(),
        };
        foreach (Clause clause in clauses.Prepend(new("loading and options", () => OptionsFault(entry))))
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
            foreach (object plugin in PluginCatalog.CreateAll(catalog.OfKind(kind)))
            {
                PluginEntry.OptionsOf(plugin).ForEach(option => binder.Record($"{kind}:{option.Name}", null));
            }

            binder.RefuseUnknown($"{kind}");
        }
    }

    private static string? OptionsFault(PluginEntry entry)
    {
        object plugin = entry.Create();
        object? options = PluginEntry.OptionsObject(plugin);
        IEnumerable<Option> hosts = Option.Of(entry.Kind == PluginKind.Estimator ? new AlphaOptions() : null);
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
