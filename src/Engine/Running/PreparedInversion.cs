using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>An inversion of one data set or several, with all its files read. It may be solved from several threads at once.</summary>
internal sealed record PreparedInversion
{
    public required PreparedSet[] Sets { get; init; }

    public required Pipeline Pipeline { get; init; }

    /// <summary>The settings that repeat it.</summary>
    public required List<KeyValuePair<string, object?>> Used { get; init; }

    /// <summary>The findings about the configuration and the input.</summary>
    public required Finding[] Findings { get; init; }

    /// <summary>Whether each solution is checked and interpreted. A study has no use for that, and saves the time.</summary>
    public bool Interprets { get; init; } = true;

    /// <summary>Whether a cancelled run gives its last finished step, if it has one, and does not throw.</summary>
    public bool KeepsUnfinished { get; init; }

    /// <summary>Factorizations shared with other runs, as in a study.</summary>
    public FactorCache? Cache { get; init; }

    /// <summary>The first data set's plan, which speaks for the run.</summary>
    public InversionPlan Plan => Sets[0].Plan;

    /// <summary>Whether it was posed with several data sets, each of which then has a name.</summary>
    public bool IsJoint => Sets[0].Problem.Labels.Name is not null;

    /// <summary>The indexes of the sets of each property.</summary>
    public int[][] Groups =>
        [.. Sets.Index().GroupBy(set => set.Item.Definition.ModelQuantity, set => set.Index).Select(group => group.ToArray())];

    public IEnumerable<PluginEntry> Plugins => Sets.SelectMany(set => set.Plugins).Concat(Pipeline.Plugins).Distinct();

    public string Title => string.Join(" + ", Sets.Select(set => set.Plan.Problem.Title).Distinct());

    /// <param name="draw">Which draw of noise to add, if the data are synthetic.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public InversionResult Solve(int draw, Action<SolverStep>? progress, CancellationToken cancellation) =>
        new InversionRun(this, progress, cancellation).Solve(draw);

    /// <summary>The problem of each property, given the data sets with the data to invert.</summary>
    public Problem[] PropertiesOf(PreparedSet[] drawn) =>
        Array.ConvertAll(Groups, group => drawn[group[0]].Problem with { Companions = [.. group.Skip(1).Select(k => drawn[k].Problem)] });

    /// <summary>The title of each property's column: the first word of its quantity, if that tells it from the others.</summary>
    public string[] PropertyNames()
    {
        string FirstWord(int[] group) =>
            string.Concat(Sets[group[0]].Definition.ModelQuantity.Name.TakeWhile(char.IsAsciiLetter)).ToLowerInvariant();

        string[] words = Array.ConvertAll(Groups, FirstWord);
        bool IsApt(string word) => word.Length > 0 && words.Count(other => other == word) == 1 && !Tables.ModelTitles.Contains(word);
        return words is [_]
            ? ["value"]
            : [.. words.Select((word, k) => IsApt(word) ? word : FormattableString.Invariant($"property{k + 1}"))];
    }
}
