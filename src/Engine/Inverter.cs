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
        CancellationToken cancellation = default) =>
        Invert(
            Settings.From(settings.Where(pair => pair.Value is not null), "in the settings"), step => progress?.Report(step), cancellation);

    internal InversionResult Invert(Settings settings, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        // Each stage has its own log. This one keeps a listener from hearing a finding from two stages.
        using var log = new FindingLog();
        PreparedInversion inversion = Prepare(settings, cancellation);
        return inversion.Solve(inversion.Plan.Noise.Draw, progress, cancellation);
    }

    /// <summary>Reads and checks everything, and builds nothing large.</summary>
    /// <param name="settings">The configuration.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="planned">Told the problem's name, once the plugins are chosen and before it is loaded.</param>
    internal PreparedInversion Prepare(Settings settings, CancellationToken cancellation, Action<string>? planned = null)
    {
        using var reading = new ReadOnce();
        PluginCatalog catalog = Plugins.For(settings);
        foreach (PluginEntry interpreter in catalog.OfKind(PluginKind.Interpreter))
        {
            interpreter.Assembly.Preload();
        }

        var plan = new RunPlan(settings, catalog);
        plan.Plans[0].PreloadStabilizers();
        planned?.Invoke(plan.Plans[0].Problem.Entry.Name);
        return plan.Prepare(plan.Load(cancellation));
    }

    /// <summary>The response of a true model, with noise only if the settings ask for it.</summary>
    internal ForwardResult Forward(Settings settings, CancellationToken cancellation)
    {
        using var log = new FindingLog();
        var plan = new InversionPlan(settings, Plugins.For(settings));
        ProblemDefinition problem = plan.Problem.Load(cancellation);
        return problem.JoinedWith.Count > 0 ? throw new InputException("A forward run takes one data set, and this problem has several.")
            : problem.Synthetic is null
            ? throw new InputException(
                $"The {plan.Problem.Entry.Title} gave no synthetic data. Give a model and stations, and no data file.")
            : new ForwardResult(plan, plan.Noise.IsGiven ? plan.Noise.AddTo(problem, plan.Noise.Draw) : problem, log.ToArray());
    }
}
