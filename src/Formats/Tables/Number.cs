using System.Buffers;
using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Numbers as people and programs spell them.</summary>
internal static class Number
{
    /// <summary>Geosoft and Surfer write such numbers for "no value".</summary>
    public const double SmallestDummy = 1e30;

    private const int LongestRespelled = 128;
    private static readonly SearchValues<char> Placeholders = SearchValues.Create("-–—*?.");

    /// <summary>Reads a decimal point or comma, an E or D exponent and a typographic minus. NaN and infinities count as numbers.</summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return value;
        }

        if (text.Length > LongestRespelled || text.EndsWith(','))
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch { ',' => '.', 'D' or 'd' => 'e', '−' or '–' => '-', char same => same };
        }

        return text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity
            : double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) ? value
            : null;
    }

    /// <summary>Whether <see cref="Parse"/> reads the text.</summary>
    public static bool Is(ReadOnlySpan<char> text) => Parse(text) is not null;

    /// <summary>Whether the text is empty, or is what some person or program writes for "no value".</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => text is not [>= '0' and <= '9', ..] and not ['-', >= '0' and <= '9', ..]
        && (!text.ContainsAnyExcept(Placeholders) || text.ToString().ToUpperInvariant()
            is "NAN" or "-NAN" or "NA" or "N/A" or "N.A." or "<NA>" or "ND" or "N.D." or "NULL" or "NONE" or "MISSING" or "\\N"
            or "#N/A" or "#NV" or "#DIV/0!" or "#VALUE!" or "#NUM!" or "#REF!" or "#NULL!" or "#NAME?");
}
