namespace Chi2Plugins.Formats;

/// <summary>The title of a column, such as "Distance (km)" or "bouguer_mGal", taken apart.</summary>
/// <param name="Text">The title as written.</param>
/// <param name="Name">Its letters and digits in lower case, without the unit.</param>
/// <param name="Unit">The unit in lower case, with µ as u; empty when none is given.</param>
internal sealed record Heading(string Text, string Name, string Unit)
{
    /// <summary>What a coordinate's title may say beside which coordinate it is. Longer words come before those that they hold.</summary>
    private static readonly string[] Qualifiers =
        ["wgs", "nad", "gda", "agd", "itrf", "etrs", "sirgas", "osgb", "utm", "mga", "amg", "zone", "epsg", "coordinate", "coord", "dd"];

    /// <summary>The name without any datum or zone: "x" for "xWGS84_UTM10N".</summary>
    public string Place => Qualifiers.Aggregate(Name, (name, word) => name.Replace(word, "")) is string rest && rest != Name
        ? string.Concat((rest is [.., >= '0' and <= '9', 'n' or 's'] ? rest[..^1] : rest).Where(char.IsLetter))
        : Name;

    /// <summary>Its words in lower case, parted at punctuation, digits and capitals: "mag" and "anom" for "MagAnom2".</summary>
    public string[] Words => Plain(string.Concat(Text.Select(
        (letter, i) =>
            !char.IsLetter(letter) ? " " : i > 0 && char.IsUpper(letter) && char.IsLower(Text[i - 1]) ? $" {letter}" : $"{letter}")))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static Heading Parse(string text)
    {
        string plain = Plain(text);
        int bracket = plain.AsSpan().IndexOfAny('(', '['), gap = plain.AsSpan().LastIndexOfAny(" _/.-");
        int cut = bracket > 0 ? bracket : gap > 0 && IsUnit(plain[gap..]) ? gap : plain.Length;
        return new Heading(text, Letters(plain[..cut]), Letters(plain[cut..]));
    }

    /// <summary>Whether the text is a unit alone, as in a row of units under the header.</summary>
    public static bool IsUnit(string text) => text is ['(' or '[', ..] || MetresIn(Spelling(text)) is not null || Spelling(text)
        is "percent" or "mgal" or "ugal" or "gal" or "gu" or "nt" or "ms2" or "eo" or "eotvos" or "deg" or "degrees";

    /// <summary>A unit as <see cref="Unit"/> spells it.</summary>
    public static string Spelling(string unit) => Letters(Plain(unit));

    /// <summary>The metres in a unit of length, as UDUNITS, GDAL or people spell it; null for any other unit.</summary>
    public static double? MetresIn(string spelling) => spelling.Replace("meter", "metre") switch
    {
        "m" or "metre" or "metres" or "masl" or "mamsl" or "magl" => 1,
        "km" or "kilometre" or "kilometres" => 1000,
        "cm" or "centimetre" or "centimetres" => 0.01,
        "mm" or "millimetre" or "millimetres" => 0.001,
        "ft" or "foot" or "feet" or "internationalfoot" or "internationalfeet" => 0.3048,
        "ftus" or "usft" or "footus" or "usfoot" or "usfeet" or "ussurveyfoot" or "ussurveyfeet" => 1200 / 3937.0,
        "yd" or "yard" or "yards" => 0.9144,
        "mile" or "miles" => 1609.344,
        _ => null,
    };

    private static string Plain(string text) =>
        text.Replace('µ', 'u').Replace('μ', 'u').Replace('²', '2').ToLowerInvariant().Replace('ö', 'o').Trim();

    // A garbled letter stays, or a µGal that has lost its µ would be a Gal.
    private static string Letters(string text) =>
        string.Concat(text.Replace("%", "percent").Where(letter => char.IsLetterOrDigit(letter) || letter == TextFile.Garbled));
}
