namespace Chi2Plugins.Engine;

/// <summary>Helps with mistyped names.</summary>
internal static class Spelling
{
    /// <summary>A suggestion where one choice is close, and then all the choices.</summary>
    public static string Mend(string typed, IEnumerable<string> choices)
    {
        string[] all = [.. choices.Distinct()];
        string? closest = all.MinBy(choice => Distance(typed, choice));
        string suggestion = closest is not null && Distance(typed, closest) <= Math.Max(2, closest.Length / 3)
            ? $"Did you mean '{closest}'? "
            : "";
        return all.Length == 0 ? "There is nothing to choose from." : $"{suggestion}Choose from: {string.Join(", ", all)}.";
    }

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(substitution, 1 + Math.Min(row[j], row[j - 1])));
            }
        }

        return row[^1];
    }
}
