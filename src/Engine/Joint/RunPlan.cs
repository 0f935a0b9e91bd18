using System.Globalization;
using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>The plan of a run with one data set or several. They come from a problem each, or from one that joins them.</summary>
internal sealed class RunPlan
{
    private readonly Settings common;
    private readonly (string Name, Settings Own)[] named;

    public RunPlan(Settings settings, PluginCatalog catalog)
    {
        common = settings.Without(DataSetSettings.Section);
        named = DataSetSettings.Split(settings);
        if (!HasProblemEach)
        {
            Plans = [new InversionPlan(common, catalog)];
            return;
        }

        if (common["Problem:Data"] is { Value: not null } stray)
        {
            throw stray.Error($"the {DataSetSettings.Section} section names the files. Make this one a data set too, or leave it out.");
        }

        // The plans keep their findings.
        using IDisposable silence = FindingLog.Silence();
        Plans = Array.ConvertAll(named, set => new SetFindings().For(set.Name, () => new InversionPlan(common.With(set.Own), catalog)));
    }

    /// <summary>One for each problem that is loaded.</summary>
    public InversionPlan[] Plans { get; }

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
        for (int k = 0; k < sets.Length && !alone.All(set => set.Mesh.HasCellsOf(alone[0].Mesh)); k++)
        {
            sets[k] = new Joining([.. alone[..k], .. alone[(k + 1)..]], k == 0 ? null : sets[0].Mesh).While(() => LoadOne(k));
        }

        return sets.Any(set => set.JoinedWith.Count > 0)
            ? throw new InputException("A problem that joins data sets itself cannot be joined with others. Invert it alone.")
            : sets[0] with { JoinedWith = sets[1..] };
    }

    public PreparedInversion Prepare(ProblemDefinition problem)
    {
        if (problem.JoinedWith.Count == 0 && named is [])
        {
            return Plans[0].Prepare(problem);
        }

        ProblemDefinition[] sets = [.. problem.JoinedWith.Prepend(problem)
            .Select((set, k) => set with { JoinedWith = [], Name = set.Name ?? Invariant($"set{k + 1}") })];
        Check(sets);
        RefuseMixedUnits(sets, set => set.DataQuantity.Unit, "Problem:Sigma", "Regional:Constant");
        RefuseMixedUnits(sets, set => set.ModelQuantity.Unit, "Model:Lower", "Model:Upper", "Model:Reference", "Problem:Contrast");
        using var log = new FindingLog();
        var findings = new SetFindings();
        PreparedInversion[] all = [.. sets.Select((set, k) => PrepareSilently(set, k))];
        HashSet<string> keys = new(all.SelectMany(set => set.Plan.Binder.Used, (_, pair) => pair.Key), StringComparer.OrdinalIgnoreCase);

        // A common key that one set ignores is in order if another uses it.
        bool Stands(Finding finding) => finding.Code != "unused-option" || !keys.Contains(finding.Message.Split(' ')[0]);
        foreach (PreparedInversion set in all)
        {
            findings.PassOn(set.Problem.Name!, set.Findings.Where(Stands));
        }

        List<KeyValuePair<string, object?>> used = HasProblemEach ? Used : [.. Used, .. all.SelectMany(OverriddenIn)];
        return all[0] with { Joint = new DataSets(all, used), Findings = log.ToArray() };
    }

    private List<KeyValuePair<string, object?>> UsedBy(InversionPlan[] plans) =>
    [
        .. plans[0].Binder.Used.Where(pair => pair.Key == "Plugins"),
        .. plans.Zip(named).SelectMany(
            set => set.First.Binder.Used.Where(pair => pair.Key != "Plugins"), (set, pair) => DataSetSettings.Under(set.Second.Name, pair)),
    ];

    private Settings OwnOf(string name) =>
        new(named.Where(set => set.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).SelectMany(set => set.Own));

    private IEnumerable<KeyValuePair<string, object?>> OverriddenIn(PreparedInversion set) => set.Plan.Binder.Used
        .Where(pair => pair.Key.StartsWith("Stabilizer:", StringComparison.Ordinal)
            || OwnOf(set.Problem.Name!).Any(setting => setting.IsAt(pair.Key) || setting.IsUnder(pair.Key)))
        .Select(pair => DataSetSettings.Under(set.Problem.Name!, pair));

    private PreparedInversion PrepareSilently(ProblemDefinition set, int index)
    {
        using IDisposable silence = FindingLog.Silence();
        return new SetFindings().For(set.Name!, () => (HasProblemEach ? Plans[index] : Plans[0].With(OwnOf(set.Name!))).Prepare(set));
    }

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
