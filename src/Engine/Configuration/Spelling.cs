namespace Chi2Plugins.Engine;

/// <summary>Helps with mistyped names.</summary>
internal static class Spelling
{
    /// <summary>A suggestion where one choice is close, and then all the choices.</summary>
    public static string Mend(string typed, IEnumerable<string> choices)
    {
        string[] all = [.. choices.Distinct()];
        if (all.Length == 0)
        {
            return "There is nothing to choose from.";
        }

        string closest = all.MinBy(choice => Distance(typed, choice))!;
        bool isClose = Distance(typed, closest) <= Math.Max(2, closest.Length / 3);
        string suggestion = isClose ? $"Did you mean '{closest}'? " : "";
        return $"{suggestion}Choose from: {string.Join(", ", all)}.";
    }

    /// <summary>Levenshtein's distance, ignoring case, by the Wagner-Fischer table kept one row at a time.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                bool isSame = char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]);
                int substitution = isSame ? diagonal : diagonal + 1;
                int insertionOrDeletion = 1 + Math.Min(row[j], row[j - 1]);
                diagonal = row[j];
                row[j] = Math.Min(substitution, insertionOrDeletion);
            }
        }

        return row[^1];
    }
}
