using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Runs a stage alone before the solver: on small problems of each shape, or on any that the user's settings name.</summary>
/// <param name="entry">The plugin.</param>
/// <param name="create">Makes an instance with its options bound.</param>
/// <param name="settings">The user's settings.</param>
/// <param name="catalog">The plugins to solve with.</param>
internal sealed class StageContract(PluginEntry entry, Func<IStage> create, Settings settings, PluginCatalog catalog)
{
    /// <summary>Enough for a pass to be stopped and resumed, and few enough that a stage with many passes is soon checked.</summary>
    private const int MostSteps = 3;

    /// <summary>For each trial, the problem of each of its properties.</summary>
    private Problem[][] trials = [];

    public IEnumerable<Clause> Clauses()
    {
        yield return new("applies", Choose);
        yield return new("results", () => trials.Select(FaultIn).FirstOrDefault(fault => fault is not null));
        yield return new("resuming", () => trials.Select(ResumingFault).FirstOrDefault(fault => fault is not null));

        // One call is whole inversions, which is long enough to overlap with the others.
        Func<IStage, double[]> ModelOf(Problem[] trial) => stage => Run(stage, trial)[0].Model;
        yield return Determinism.Of(create, [.. trials.Take(2).Select(ModelOf)], fewestCalls: 1);
    }

    private static double[] ArraysOf(Problem problem) =>
    [
        .. problem.Data.Values, .. problem.Errors.Sigma ?? [], .. problem.Prior.Lower ?? [], .. problem.Prior.Upper ?? [],
        .. problem.Prior.Reference ?? [], .. problem.Prior.CellWeights ?? [],
    ];

    private string? Choose()
    {
        using IDisposable silence = FindingLog.Silence();
        Settings own = settings.With(
            Settings.From([new(PipelinePlan.Key, entry.Name), new("Solver:MaxIterations", OptionValue.Format(MostSteps))], "the check"));
        bool isNamed = settings.Under("Problem").Any() || settings.Under(DataSetSettings.Section).Any();
        RunPlan[] plans = isNamed
            ? [new RunPlan(own, catalog)]
            : [.. SampleProblems.All().Concat(SampleProblems.Joint()).Select(sample => new RunPlan(own, catalog, sample))];

        IStage stage = create();
        bool Applies(Problem[] properties) => stage is IJointStage ? properties.Length > 1 : properties.All(stage.AppliesTo);
        trials = [.. plans.Select(plan => plan.Prepare(plan.Load(default))).Select(Posed).Where(Applies)];
        if (trials is [])
        {
            throw new UncheckableException(
                "It applies to none of the problems that were tried. Name one with --set Problem:Key=Value, so that it can be checked.");
        }

        return null;
    }

    private Problem[] Posed(PreparedInversion inversion) =>
        inversion.PropertiesOf([.. inversion.Sets.Select((set, place) => set.Drawn(inversion.Plan.Noise.Draw, place))]);

    private PassFit[] Run(IStage stage, Problem[] properties)
    {
        using IDisposable silence = FindingLog.Silence();
        return new PipelineRun([new Stage(entry, stage)], cache: null, progress: _ => { }).Solve(properties);
    }

    private string? FaultIn(Problem[] properties)
    {
        double[] before = [.. properties.SelectMany(ArraysOf)];
        PassFit[] fits = Run(create(), properties);
        if (!before.SequenceEqual(properties.SelectMany(ArraysOf)))
        {
            return "It changed the arrays that it was given. Make a problem with new ones, by `with`.";
        }

        if (fits.Zip(properties).Any(pair => !pair.First.Answers(pair.Second)))
        {
            return "It gave the fit of other cells or other data than it was given. End with a pass on the problem's own.";
        }

        return fits.Any(fit => fit.WasStopped) ? "It gave a fit that it had stopped early itself. Resume that to the end." : null;
    }

    /// <summary>An earlier stage, such as the search for the errors, takes a pass through this one step by step.</summary>
    private string? ResumingFault(Problem[] properties)
    {
        IStage stage = create();
        if (stage is IJointStage)
        {
            return null;
        }

        PassFit first = Run(stage, [properties[0] with { Course = new() { StopsWhen = _ => true } }])[0];
        PassFit second = Run(stage, [properties[0] with { Course = new() { Resumes = first, StopsWhen = _ => true } }])[0];
        return first.WasStopped && second.History.Count == first.History.Count + 1
            ? null
            : "It did not keep to the problem's Course, so an earlier stage could not stop and resume it. Pass that on to next.";
    }
}
