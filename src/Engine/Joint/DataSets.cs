namespace Chi2Plugins.Engine;

/// <summary>The data sets of a joint inversion, each prepared as if it were alone.</summary>
/// <param name="All">The sets. The problem of each has a name.</param>
/// <param name="Used">The settings that repeat the whole.</param>
internal sealed record DataSets(PreparedInversion[] All, List<KeyValuePair<string, object?>> Used)
{
    /// <summary>The indexes of the sets of each property.</summary>
    public int[][] Groups { get; } =
        [.. All.Index().GroupBy(set => set.Item.Problem.ModelQuantity, set => set.Index).Select(group => group.ToArray())];

    public string Title => string.Join(" + ", All.Select(set => set.Plan.Problem.Title).Distinct());

    /// <summary>The title of each property's column: the first word of its quantity, if that tells it from the others.</summary>
    public string[] PropertyNames()
    {
        if (Groups.Length == 1)
        {
            return ["value"];
        }

        string[] words = Array.ConvertAll(Groups, group =>
            string.Concat(All[group[0]].Problem.ModelQuantity.Name.TakeWhile(char.IsAsciiLetter)).ToLowerInvariant());
        bool IsApt(string word) => word.Length > 0 && words.Count(other => other == word) == 1 && !Tables.ModelTitles.Contains(word);
        return [.. words.Select((word, k) => IsApt(word) ? word : FormattableString.Invariant($"property{k + 1}"))];
    }
}
