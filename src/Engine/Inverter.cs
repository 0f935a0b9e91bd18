using Chi2Plugins.Formats;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Runs inversions. It is safe to use from several threads at once.</summary>
public sealed class Inverter
{
    internal Inverter(PluginSource plugins) => Plugins = plugins;

    internal PluginSource Plugins { get; }

    /// <summary>Runs one inversion. To hear its findings as they are raised, call it within <see cref="Finding.Listen"/>.</summary>
    /// <param name="settings">
    /// Keys and values as in a configuration file, such as <c>["Problem:Data"] = "survey.csv"</c>, or <c>IConfiguration.AsEnumerable()</c>.
    /// Relative paths start from the current folder.
    /// </param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A setting or a file is at fault.</exception>
    public InversionResult Invert(
        IEnumerable<KeyValuePair<string, string?>> settings, IProgress<SolverStep>? progress = null,
        CancellationToken cancellation = default) => Invert(Given(settings), step => progress?.Report(step), cancellation);

    /// <summary>Inverts a problem that the calling program has in memory, just as if a plugin had loaded it.</summary>
    /// <param name="problem">The problem. Its arrays must not change until the inversion has ended.</param>
    /// <param name="settings">Keys and values as in a configuration file, without the section Problem; null for the defaults.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The problem or a setting is at fault.</exception>
    public InversionResult InvertProblem(
        ProblemDefinition problem, IEnumerable<KeyValuePair<string, string?>>? settings = null, IProgress<SolverStep>? progress = null,
        CancellationToken cancellation = default) => Invert(Given(settings ?? []), step => progress?.Report(step), cancellation, problem);

    internal InversionResult Invert(
        Settings settings, Action<SolverStep>? progress, CancellationToken cancellation, ProblemDefinition? given = null)
    {
        // Each part of the work has its own log. This one keeps a listener from hearing a finding from two of them.
        using var log = new FindingLog();
        using IDisposable? readers = Plugins.For(settings).UseReaders();
        PreparedInversion inversion = Prepare(settings, cancellation, given: given);
        return inversion.Solve(inversion.Plan.Noise.Draw, progress, cancellation);
    }

    /// <summary>Reads and checks everything, and builds nothing large.</summary>
    /// <param name="settings">The configuration.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="planned">Told the problem's name, once the plugins are chosen and before it is loaded.</param>
    /// <param name="given">The problem, if the calling program has it in memory.</param>
    internal PreparedInversion Prepare(
        Settings settings, CancellationToken cancellation, Action<string>? planned = null, ProblemDefinition? given = null)
    {
        using var reading = new ReadOnce();
        PluginCatalog catalog = Plugins.For(settings);
        Preload(catalog.OfKind(PluginKind.Interpreter));
        var plan = new RunPlan(settings, catalog, given);
        plan.Plans[0].PreloadStabilizers();

        // A problem that is recognized from its files takes a while to load them, and most such problems have stages.
        Preload(plan.Plans[0].Problem.Entry is { IsRecognizable: true } ? plan.Pipeline.Candidates : []);
        planned?.Invoke(plan.Plans[0].Problem.Name);
        return plan.Prepare(plan.Load(cancellation));
    }

    /// <summary>The response of a true model, with noise only if the settings ask for it.</summary>
    internal ForwardResult Forward(Settings settings, CancellationToken cancellation)
    {
        using var log = new FindingLog();
        var plan = new InversionPlan(settings, Plugins.For(settings));
        ProblemDefinition problem = plan.Problem.Load(cancellation);
        if (problem.JoinedWith.Count > 0)
        {
            throw new InputException("A forward run takes one data set, and this problem has several.");
        }

        if (problem.Synthetic is null)
        {
            throw new InputException(
                $"The {plan.Problem.Description} gave no synthetic data. Give a model and stations, and no data file.");
        }

        return new ForwardResult(plan, plan.Noise.IsGiven ? plan.Noise.AddTo(problem, plan.Noise.Draw) : problem, log.ToArray());
    }

    private static Settings Given(IEnumerable<KeyValuePair<string, string?>> settings) =>
        Migration.ToPresent(Settings.From(settings.Where(pair => pair.Value is not null), "in the settings"));

    private static void Preload(IEnumerable<PluginEntry> entries)
    {
        foreach (PluginAssembly assembly in entries.Select(entry => entry.Assembly).Distinct())
        {
            assembly.Preload();
        }
    }
}
