using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Numbers as people and programs spell them.</summary>
internal static class Number
{
    /// <summary>Reads a decimal point or comma, an E or D exponent and a typographic minus. NaN and infinities count as numbers.</summary>
    public static double? Parse(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return value;
        }

        string plain = text.Replace(',', '.').Replace('D', 'e').Replace('d', 'e').Replace('−', '-');
        return text.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity
            : !text.EndsWith(',') && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) ? value
            : null;
    }

    /// <summary>Whether <see cref="Parse"/> reads the text.</summary>
    public static bool Is(string text) => Parse(text) is not null;
}
