namespace Chi2Plugins.Formats;

/// <summary>The title of a column, such as "Distance (km)" or "bouguer_mGal", taken apart.</summary>
/// <param name="Text">The title as written.</param>
/// <param name="Name">Its letters and digits in lower case, without the unit.</param>
/// <param name="Unit">The unit in lower case, with µ as u; empty when none is given.</param>
internal sealed record Heading(string Text, string Name, string Unit)
{
    public static Heading Parse(string text)
    {
        string plain = Plain(text);
        int bracket = plain.AsSpan().IndexOfAny('(', '['), gap = plain.AsSpan().LastIndexOfAny(" _/.-");
        int cut = bracket > 0 ? bracket : gap > 0 && IsUnit(plain[gap..]) ? gap : plain.Length;
        return new Heading(text, Letters(plain[..cut]), Letters(plain[cut..]));
    }

    /// <summary>Whether the text is a unit alone, as in a row of units under the header.</summary>
    public static bool IsUnit(string text) => text is ['(' or '[', ..] || Letters(Plain(text))
        is "percent" or "m" or "km" or "metres" or "meters" or "ft" or "feet" or "mgal" or "ugal" or "gal" or "gu" or "nt" or "ms2";

    private static string Plain(string text) => text.Replace('µ', 'u').Replace('μ', 'u').Replace('²', '2').ToLowerInvariant().Trim();

    private static string Letters(string text) => string.Concat(text.Replace("%", "percent").Where(char.IsLetterOrDigit));
}
