using System.Collections.Concurrent;
using System.Security.Cryptography;
using Chi2Plugins.Reports;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>A study with every case checked and bound. Any process makes the same plan from the same settings.</summary>
internal sealed class StudyPlan
{
    public const int MaxRuns = 2_000_000;

    private const int MaxCases = 10_000, MaxExamples = 12;
    private readonly ConcurrentDictionary<string, ModelSpace> spaces = [];
    private readonly UsedKeys usedKeys;

    /// <param name="settings">The settings, with a Study section.</param>
    /// <param name="plugins">Where plugins are found.</param>
    /// <param name="file">The settings that came from a file. Any others take precedence over the sweep.</param>
    /// <exception cref="InputException">A setting is at fault.</exception>
    public StudyPlan(Settings settings, PluginSource plugins, Settings file)
    {
        Axes = Sweep.Read(settings, file);
        var binder = new SectionBinder(settings.Without(Sweep.Section));
        binder.Record(Sweep.Section, null);
        Options = binder.Bind<StudyOptions>("Study");
        Compared = FindCompared(settings);
        CheckSize();

        Shared = settings.Without("Study");
        string[][] labels = [.. Axes.Select(axis => axis.Labels())];
        Cases = [.. Sweep.Product(Axes).Select(choice => new StudyCase(
            [.. choice.Select((item, axis) => labels[axis][item])],
            choice.Select((item, axis) => Axes[axis].Items[item].Settings).Aggregate(Shared, (all, item) => all.With(item)),
            plugins))];
        usedKeys = new UsedKeys(Bound);
        Rows = [.. Enumerable.Range(0, Cases.Length)
            .GroupBy(index => string.Join('\0', Cases[index].Labels.Where((_, axis) => axis != Compared)))
            .Select(row => row.ToArray())];

        int shown = Math.Clamp(MaxExamples / Rows[0].Length, 1, Rows.Length);
        Examples = [.. Enumerable.Range(0, shown).SelectMany(i => Rows[i * (Rows.Length - 1) / Math.Max(1, shown - 1)]).Take(MaxExamples)];
    }

    public StudyOptions Options { get; }

    /// <summary>The settings beneath every case's own.</summary>
    public Settings Shared { get; }

    public SweepAxis[] Axes { get; }

    /// <summary>The index of the axis whose items are compared; −1 when nothing is swept.</summary>
    public int Compared { get; }

    public StudyCase[] Cases { get; }

    /// <summary>The indexes of the cases, in groups that differ only on the compared axis.</summary>
    public int[][] Rows { get; }

    /// <summary>The cases whose first model is kept for the report: whole rows, spread over the study.</summary>
    public HashSet<int> Examples { get; }

    /// <summary>Every run. Those of one problem are adjacent, so that a stretch of them is a cheap share for one process.</summary>
    public IEnumerable<RunKey> Runs =>
        from index in Enumerable.Range(0, Cases.Length).GroupBy(index => Cases[index].ProblemKey).SelectMany(problem => problem)
        from draw in Enumerable.Range(0, Options.Draws)
        select new RunKey(index, draw);

    public IEnumerable<KeyValuePair<string, object?>> Bound => Cases.SelectMany(each => each.Bound);

    /// <summary>A hash of the code of the plugins that its cases may use.</summary>
    public string PluginsHash()
    {
        IEnumerable<PluginAssembly> libraries = Cases.SelectMany(each => each.Plugins).Select(entry => entry.Assembly).Distinct();
        return Convert.ToHexStringLower(SHA256.HashData([.. libraries.SelectMany(library => Convert.FromHexString(library.Hash))]));
    }

    public static bool IsStudy(Settings settings) => settings.Under("Study").Any() || settings["Study"] is { Value: not null };

    /// <summary>Those of a case's findings that hold for the study.</summary>
    public Finding[] Standing(IEnumerable<Finding> findings) => [.. usedKeys.Standing(findings)];

    public ProblemDefinition Load(StudyCase which, CancellationToken cancellation)
    {
        ProblemDefinition problem = which.Plan.Load(cancellation);
        spaces[which.ProblemKey] =
            new ModelSpace(problem.Mesh, problem.ModelQuantity, problem.Truth, problem.DataMesh is null ? problem.Stations : null);
        return problem;
    }

    /// <summary>What it takes to draw a case's models. The problem is loaded only if this process has not solved it.</summary>
    public ModelSpace SpaceOf(StudyCase which, CancellationToken cancellation)
    {
        if (!spaces.ContainsKey(which.ProblemKey))
        {
            Load(which, cancellation);
        }

        return spaces[which.ProblemKey];
    }

    private int FindCompared(Settings settings)
    {
        int index = Options.Compare is null ? Axes.Length - 1 : Array.FindIndex(Axes, axis => axis.IsNamed(Options.Compare));
        return index >= 0 || Options.Compare is null ? index : throw settings["Study:Compare"]!.Error(
            $"the sweep has no axis '{Options.Compare}'. {Spelling.Mend(Options.Compare, Axes.Select(axis => axis.Name))}");
    }

    private void CheckSize()
    {
        double cases = Axes.Aggregate(1.0, (count, axis) => count * axis.Items.Length);
        if (cases > MaxCases || cases * Options.Draws > MaxRuns)
        {
            throw new InputException(Invariant(
                $"Study: {cases:N0} cases of {Options.Draws:N0} draws are too many. Keep to {MaxCases:N0} cases and {MaxRuns:N0} runs."));
        }
    }
}
