using System.Globalization;
using Chi2Plugins.Formats;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>The plan of a run with one data set or several. They come from a problem each, or from one that joins them.</summary>
internal sealed class RunPlan
{
    private readonly PluginCatalog catalog;
    private readonly Settings common;
    private readonly (string Name, Settings Own)[] named;

    /// <param name="settings">The configuration.</param>
    /// <param name="catalog">The plugins.</param>
    /// <param name="given">The problem, if the calling program has it in memory.</param>
    public RunPlan(Settings settings, PluginCatalog catalog, ProblemDefinition? given = null)
    {
        this.catalog = catalog;
        common = settings.Without(DataSetSettings.Section);
        named = DataSetSettings.Split(settings);
        Pipeline = new PipelinePlan(common, catalog);
        if (!HasProblemEach)
        {
            Plans = [new InversionPlan(common, catalog, given)];
            return;
        }

        if (common["Problem:Data"] is { Value: not null } stray)
        {
            throw stray.Error($"the {DataSetSettings.Section} section names the files. Make this one a data set too, or leave it out.");
        }

        // The plans keep their findings.
        using IDisposable silence = FindingLog.Silence();
        Plans = [.. named.Select(set => new SetFindings().For(set.Name, () => new InversionPlan(common.With(set.Own), catalog, given)))];
    }

    /// <summary>One for each problem that is loaded.</summary>
    public InversionPlan[] Plans { get; }

    public PipelinePlan Pipeline { get; }

    public NoiseOptions Noise => Plans[0].Noise;

    /// <summary>Every option that has been bound, with its value.</summary>
    public List<KeyValuePair<string, object?>> Used => HasProblemEach ? UsedBy(Plans) : Plans[0].Binder.Used;

    private bool HasProblemEach => named.Any(set => set.Own.Under("Problem").Any());

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        if (!HasProblemEach)
        {
            return Plans[0].Problem.Load(cancellation);
        }

        ProblemDefinition LoadOne(int k) =>
            new SetFindings().For(named[k].Name, () => Plans[k].Problem.Load(cancellation)) with { Name = named[k].Name };

        // The problems keep their findings.
        using IDisposable silence = FindingLog.Silence();
        using var frame = new SharedFrame();
        ProblemDefinition[] alone = [.. Plans.Select((_, k) => LoadOne(k))], sets = [.. alone];
        bool shareCells = alone.All(set => set.Mesh.HasCellsOf(alone[0].Mesh));
        for (int k = 0; k < sets.Length && !shareCells; k++)
        {
            var joining = new Joining(Others: [.. alone[..k], .. alone[(k + 1)..]], Mesh: k == 0 ? null : sets[0].Mesh);
            sets[k] = joining.While(() => LoadOne(k));
        }

        if (sets.Any(set => set.JoinedWith.Count > 0))
        {
            throw new InputException("A problem that joins data sets itself cannot be joined with others. Invert it alone.");
        }

        return sets[0] with { JoinedWith = sets[1..] };
    }

    public PreparedInversion Prepare(ProblemDefinition problem)
    {
        using var log = new FindingLog();
        bool isJoint = problem.JoinedWith.Count > 0 || named is [_, ..];
        ProblemDefinition[] sets = isJoint ? Named(problem) : [problem];
        InversionPlan[] plans = isJoint && !HasProblemEach ? Array.ConvertAll(sets, PlanOf) : Plans;
        Pipeline pipeline = Pipeline.For(sets, plans.Zip(sets, (plan, set) => plan.OfferedStages(set)));
        catalog.NoteShadows(pipeline.Plugins);

        PreparedSet[] prepared = isJoint ? PrepareJoint(sets, plans, pipeline) : [plans[0].Prepare(problem, pipeline.FindsErrors)];
        IEnumerable<KeyValuePair<string, object?>> overridden = plans == Plans ? [] : prepared.SelectMany(OverriddenIn);
        return new PreparedInversion
        {
            Sets = prepared,
            Pipeline = pipeline,
            Used = [new(Migration.Key, Migration.Version), .. Used, .. overridden, .. pipeline.Used],
            Findings = log.After(isJoint ? [] : prepared[0].Findings),
        };
    }

    private ProblemDefinition[] Named(ProblemDefinition problem)
    {
        ProblemDefinition[] sets = [.. problem.JoinedWith.Prepend(problem)
            .Select((set, k) => set with { JoinedWith = [], Name = set.Name ?? Invariant($"set{k + 1}") })];
        Check(sets);
        RefuseMixedUnits(sets, set => set.DataQuantity.Unit, "Problem:Sigma", "Regional:Constant");
        RefuseMixedUnits(sets, set => set.ModelQuantity.Unit, "Model:Lower", "Model:Upper", "Model:Reference", "Problem:Contrast");
        return sets;
    }

    /// <summary>The plan of one of the sets that a single problem gave. It keeps its findings.</summary>
    private InversionPlan PlanOf(ProblemDefinition set)
    {
        using IDisposable silence = FindingLog.Silence();
        return new SetFindings().For(set.Name, () => Plans[0].With(OwnOf(set.Name!)));
    }

    private static PreparedSet[] PrepareJoint(ProblemDefinition[] sets, InversionPlan[] plans, Pipeline pipeline)
    {
        PreparedSet PrepareOne(InversionPlan plan, ProblemDefinition set)
        {
            using IDisposable silence = FindingLog.Silence();
            bool hasCompanions = sets.Count(other => other.ModelQuantity == set.ModelQuantity) > 1;
            PreparedSet alone = new SetFindings().For(set.Name, () => plan.Prepare(set, pipeline.FindsErrors, getsErrors: hasCompanions));
            DataErrors errors = alone.Problem.Errors with { Trust = SigmaTrust.Checked };
            Labels labels = alone.Problem.Labels with { Name = set.Name };
            return alone with { Problem = alone.Problem with { Errors = errors, Labels = labels } };
        }

        PreparedSet[] all = [.. plans.Zip(sets, PrepareOne)];
        var usedKeys = new UsedKeys(all.SelectMany(set => set.Plan.Binder.Used));
        var findings = new SetFindings();
        foreach (PreparedSet set in all)
        {
            findings.PassOn(set.Definition.Name!, usedKeys.Standing(set.Findings));
        }

        return Array.ConvertAll(all, set => WithCommonBounds(set, all));
    }

    /// <summary>The sets of one property share a model, which must keep within the bounds of them all.</summary>
    private static PreparedSet WithCommonBounds(PreparedSet set, PreparedSet[] all)
    {
        Box common = Box.Common(all.Where(other => other.Definition.ModelQuantity == set.Definition.ModelQuantity)
            .Select(other => new Box(other.Prior.Lower, other.Prior.Upper)));
        return set with { Problem = set.Problem with { Prior = set.Problem.Prior with { Lower = common.Lower, Upper = common.Upper } } };
    }

    private List<KeyValuePair<string, object?>> UsedBy(InversionPlan[] plans) =>
    [
        .. plans[0].Binder.Used.Where(pair => pair.Key == "Plugins"),
        .. plans.Zip(named).SelectMany(
            set => set.First.Binder.Used.Where(pair => pair.Key != "Plugins"), (set, pair) => DataSetSettings.Under(set.Second.Name, pair)),
    ];

    private Settings OwnOf(string name) =>
        new(named.Where(set => set.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).SelectMany(set => set.Own));

    private IEnumerable<KeyValuePair<string, object?>> OverriddenIn(PreparedSet set) => set.Plan.Binder.Used
        .Where(pair => pair.Key.StartsWith("Stabilizer:", StringComparison.Ordinal)
            || OwnOf(set.Definition.Name!).Any(setting => setting.IsAt(pair.Key) || setting.IsUnder(pair.Key)))
        .Select(pair => DataSetSettings.Under(set.Definition.Name!, pair));

    /// <summary>Only zero and infinity mean the same in every unit.</summary>
    private void RefuseMixedUnits(ProblemDefinition[] sets, Func<ProblemDefinition, string> unitOf, params string[] keys)
    {
        foreach (Setting setting in keys.Select(key => common[key]).OfType<Setting>())
        {
            ProblemDefinition[] takers = [.. sets.Where(set => OwnOf(set.Name!)[setting.Key] is null).DistinctBy(unitOf)];
            if (takers.Length > 1 && double.TryParse(setting.Value, CultureInfo.InvariantCulture, out double size) && double.IsNormal(size))
            {
                throw setting.Error($"one value cannot be in both {unitOf(takers[0])} and {unitOf(takers[1])}. Give each data set its own, "
                    + $"as in --set {DataSetSettings.Section}:{takers[0].Name}:{setting.Key}={setting.Value}.");
            }
        }
    }

    private void Check(ProblemDefinition[] sets)
    {
        string[] names = Array.ConvertAll(sets, set => set.Name!);
        if (sets.Length == 1)
        {
            throw named[0].Own.First().Error($"there is only one data set. Move its settings out of {DataSetSettings.Section}.");
        }

        if (Array.Find(named, set => !names.Contains(set.Name, StringComparer.OrdinalIgnoreCase)) is (string unknown, Settings own))
        {
            throw own.First().Error($"there is no data set '{unknown}'. {Spelling.Mend(unknown, names)}");
        }

        if (Array.Find(sets, set => !set.Mesh.HasCellsOf(sets[0].Mesh)) is ProblemDefinition apart)
        {
            throw new InputException($"{names[0]} and {apart.Name} have different cells, so they cannot be inverted together. "
                + "Give them one mesh, or invert each alone.");
        }
    }
}
