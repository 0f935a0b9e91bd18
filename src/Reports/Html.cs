using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Chi2Plugins.Reports;

/// <summary>
/// HTML or SVG markup, written as an interpolated string: <c>Html line = $"&lt;p&gt;{text}&lt;/p&gt;"</c>. Only the literal parts
/// and other <see cref="Html"/> count as markup; all else is encoded, in elements and in quoted attributes alike.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength = 0, int formattedCount = 0)
{
    private readonly StringBuilder markup = new(literalLength + (8 * formattedCount));

    public static Html Join(IEnumerable<Html> parts)
    {
        var all = new Html();
        foreach (Html part in parts)
        {
            all.Add(part);
        }

        return all;
    }

    public void Add(Html? part) => markup.Append(part?.markup);

    /// <summary>For the compiler alone, which passes the literal parts here.</summary>
    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(Html? part) => Add(part);

    /// <summary>Encodes text, and replaces the control characters that would make a saved SVG unreadable.</summary>
    public void AppendFormatted(string? text)
    {
        foreach (char letter in WebUtility.HtmlEncode(text ?? ""))
        {
            markup.Append(letter is (< ' ' and not ('\n' or '\r' or '\t')) or >= '\uFFFE' ? '\uFFFD' : letter);
        }
    }

    /// <summary>Writes a count, or a coordinate to a tenth of a pixel. <see cref="Numbers"/> formats measurements.</summary>
    public void AppendFormatted(double number) => markup.Append(CultureInfo.InvariantCulture, $"{Math.Round(number, 1)}");

    public override string ToString() => markup.ToString();
}
