using System.Globalization;

namespace Chi2Plugins;

/// <summary>Numbers as a journal would print them.</summary>
internal static class Numbers
{
    /// <summary>Rounds to significant digits, with a true minus sign and powers of ten for the very large and small.</summary>
    public static string Format(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return "–";
        }

        string rounded = Math.Abs(value).ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
        string[] parts = rounded.Split('E');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        string sign = value < 0 ? "−" : "", mantissa = parts[0].TrimEnd('0').TrimEnd('.');
        if (exponent is >= -4 and < 7)
        {
            return sign + double.Parse(rounded, CultureInfo.InvariantCulture).ToString("0.################", CultureInfo.InvariantCulture);
        }

        return sign + (mantissa == "1" ? "" : mantissa + "×") + PowerOfTen(exponent);
    }

    /// <summary>A multiple of <paramref name="step"/>, with as many decimals as every other label on its scale.</summary>
    public static string Tick(double value, double step)
    {
        double snapped = Math.Round(value / step) * step;
        int decimals = (int)Math.Ceiling(-Math.Log10(step) - 1e-9);
        return decimals is > 0 and <= 4 && snapped != 0
            ? snapped.ToString($"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−')
            : Format(snapped, digits: 12);
    }

    public static string PowerOfTen(int exponent)
    {
        string digits = exponent.ToString(CultureInfo.InvariantCulture);
        return "10" + string.Concat(digits.Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
    }

    /// <summary>A count and its noun, such as "1 step" or "40,000 data".</summary>
    public static string Count(int count, string one, string many) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? one : many)}";
}
