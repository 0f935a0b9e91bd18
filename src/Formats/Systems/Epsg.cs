using System.Globalization;
using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Looks up the EPSG dataset in epsg.tsv, whose head says what its rows hold. It is read when first asked.</summary>
internal static class Epsg
{
    private static readonly Lazy<byte[]> Rows = new(() =>
    {
        using Stream stream = typeof(Epsg).Assembly.GetManifestResourceStream("epsg.tsv")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    });

    /// <summary>The system of a code, which has only a name if the code is not listed.</summary>
    public static CoordinateSystem System(int code)
    {
        if (Row('p', code) is [string name, string metres, string geographic, string conversion])
        {
            Datum datum = System(Whole(geographic)).Datum;
            return new(name) { Code = code, Metres = Real(metres), Datum = datum, Map = Conversion(Whole(conversion), datum) };
        }

        if (Row('g', code) is [string title, string degrees, string frame, string shape, string radius, string flattening, string meridian])
        {
            var datum = new Datum(Real(radius), Real(flattening)) { Names = (title, frame, shape), Meridian = Real(meridian) };
            return new(title) { Code = code, Degrees = Real(degrees), Datum = datum };
        }

        return Row('c', code) is [string level, string up, ..]
            ? System(Whole(level)) with { MetresUp = MetresUp(Whole(up)) }
            : new CoordinateSystem($"EPSG:{code}");
    }

    /// <summary>The projected or geographic system with exactly a name, or null.</summary>
    public static CoordinateSystem? Named(string name)
    {
        ReadOnlySpan<byte> rows = Rows.Value;
        int end = rows.IndexOf(Encoding.UTF8.GetBytes($"\t{name}\t"));
        ReadOnlySpan<byte> key = end < 0 ? [] : rows[(rows[..end].LastIndexOf((byte)'\n') + 1)..end];
        return key is [(byte)'p' or (byte)'g', ..] && int.TryParse(key[1..], CultureInfo.InvariantCulture, out int code) ? System(code)
            : null;
    }

    public static MapProjection? Conversion(int code, Datum datum) =>
        Row('t', code) is [string method, .. string[] values] && Row('m', Whole(method)) is [string name, .. string[] parameters]
            ? MapProjection.Named(name, datum, parameters.Zip(values.Select(Real)))
            : null;

    /// <summary>The metres in the unit of a vertical system, negative for depths.</summary>
    public static double? MetresUp(int code) => Row('v', code) is [string metres] ? Real(metres) : null;

    public static double? MetresIn(int unit) => Row('u', unit) is [string metres] ? Real(metres) : null;

    private static string[]? Row(char kind, int code)
    {
        byte[] key = Encoding.UTF8.GetBytes(FormattableString.Invariant($"\n{kind}{code}\t"));
        int start = Rows.Value.AsSpan().IndexOf(key);
        ReadOnlySpan<byte> rest = Rows.Value.AsSpan(start + key.Length);
        return start < 0 ? null : Encoding.UTF8.GetString(rest[..rest.IndexOfAny("\r\n"u8)]).Split('\t');
    }

    private static double Real(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
