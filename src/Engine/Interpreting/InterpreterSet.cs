using System.ComponentModel;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Some interpreters, which are put the same questions as a problem's own knowledge, after it and in order of name.</summary>
internal sealed class InterpreterSet(Interpreter[] all) : IDomainKnowledge
{
    public const string Section = "Interpreter";

    public static InterpreterSet None { get; } = new([]);

    public IEnumerable<PluginEntry> Entries => all.Select(each => each.Entry);

    /// <summary>All that are installed and not skipped.</summary>
    public static InterpreterSet Bind(SectionBinder binder, PluginCatalog catalog)
    {
        var options = new InterpreterOptions();
        binder.Bind(options, Section);
        List<Interpreter> bound = [];
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Interpreter))
        {
            if (options.Skip?.Contains(entry.Name, StringComparer.OrdinalIgnoreCase) != true && Create(entry) is IInterpreter plugin)
            {
                // A saved configuration must not come to need an interpreter that only happened to be installed.
                bool isSet = PluginEntry.OptionsOf(plugin).Exists(option => binder.Settings.Under(Section).Any(setting =>
                    Settings.OwnerOf(setting.Key).EndsWith($":{option.Name}", StringComparison.OrdinalIgnoreCase)));
                binder.Bind(isSet ? PluginEntry.OptionsObject(plugin) : null, Section, entry.Section);
                bound.Add(new Interpreter(entry, plugin));
            }
        }

        binder.RefuseUnknown(Section, key => catalog.AnyHasOption(PluginKind.Interpreter, key));
        return new InterpreterSet([.. bound]);
    }

    /// <summary>Those that apply to a problem.</summary>
    public InterpreterSet For(ProblemDefinition problem) => new(Array.FindAll(all, each => each.Ask(plugin => plugin.AppliesTo(problem))));

    public void CheckProblem(ProblemDefinition problem)
    {
        problem.DomainKnowledge?.CheckProblem(problem);
        Array.ForEach(all, each => each.Tell(plugin => plugin.CheckProblem(problem)));
    }

    public void CheckPrior(ProblemDefinition problem, ModelPrior prior)
    {
        problem.DomainKnowledge?.CheckPrior(problem, prior);
        Array.ForEach(all, each => each.Tell(plugin => plugin.CheckPrior(problem, prior)));
    }

    /// <summary>For each datum, the worst that any of them thinks of it; null if none has an opinion.</summary>
    public double[]? Screen(ProblemDefinition problem, ModelPrior prior)
    {
        double[][] opinions = [.. all.Select(each => each.Screen(problem, prior)).OfType<double[]>()];
        return opinions.Length == 0 ? null : opinions.Aggregate((worst, next) => [.. worst.Zip(next, Math.MaxMagnitude)]);
    }

    /// <summary>All that they add, as one.</summary>
    /// <param name="contextFor">Gives the context for an interpreter, by its name.</param>
    public Interpretation Interpret(Func<string, InterpretationContext> contextFor)
    {
        var sum = new Interpretation();
        foreach (Interpreter each in all)
        {
            if (each.Interpret(contextFor(each.Entry.Name), sum) is Interpretation own)
            {
                sum = Join(sum, own);
            }
        }

        return sum;
    }

    public void WriteModel(string folder, ProblemDefinition problem, double[] model)
    {
        problem.DomainKnowledge?.WriteModel(folder, problem, model);
        Array.ForEach(all, each => each.Plugin.WriteModel(folder, problem, model));
    }

    public void WritePredicted(string folder, ProblemDefinition problem, double[] predicted)
    {
        problem.DomainKnowledge?.WritePredicted(folder, problem, predicted);
        Array.ForEach(all, each => each.Plugin.WritePredicted(folder, problem, predicted));
    }

    private static IInterpreter? Create(PluginEntry entry)
    {
        try
        {
            return (IInterpreter)entry.Create();
        }
        catch (InputException error)
        {
            Interpreter.RaiseFailure(entry, error.Message);
            return null;
        }
    }

    private static Interpretation Join(Interpretation first, Interpretation second) => new()
    {
        Sections = [.. first.Sections, .. second.Sections],
        Keys = new JsonObject(first.Keys.Concat(second.Keys).Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone()))),
        ModelColumns = [.. first.ModelColumns, .. second.ModelColumns],
        DataColumns = [.. first.DataColumns, .. second.DataColumns],
        Files = [.. first.Files, .. second.Files],
        Summary = [.. first.Summary, .. second.Summary],
        Surface = first.Surface ?? second.Surface,
        Highlight = first.Highlight ?? second.Highlight,
        Arrows = [.. first.Arrows, .. second.Arrows],
    };
}

/// <summary>The host's key of the <c>Interpreter</c> section.</summary>
internal sealed class InterpreterOptions
{
    [Description("The names of interpreters to leave out. All others that apply to the problem are used.")]
    public string[]? Skip { get; set; }
}
