using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Chi2Plugins.Formats;

/// <summary>Reads and writes NumPy's NPY: a magic word, a version, a Python dictionary that describes the array, and the values.</summary>
internal static partial class NpyFile
{
    private const int LongestHeader = 65_535, Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static StoredArray Open(FileInfo file) => Open(file, "", () => BinarySource.Open(file));

    /// <summary>The letters of an array that holds one short text.</summary>
    public static string ReadWord(BinarySource source)
    {
        Match descr = WordPattern().Match(ReadHeader(source));
        int length = descr.Success ? (descr.Groups[2].Value[0] - '0') * (descr.Groups[1].Value == "U" ? 4 : 1) : 0;
        return string.Concat(source.ReadBytes(length).Select(code => (char)code).Where(char.IsAsciiLetter));
    }

    /// <summary>Whether an array holds real numbers.</summary>
    public static bool HoldsNumbers(BinarySource source) => TypeOf(TypePattern().Match(ReadHeader(source))).IsReadable;

    /// <summary>An array within a file.</summary>
    public static StoredArray Open(FileInfo file, string name, Func<BinarySource> open)
    {
        using BinarySource source = open();
        string header = ReadHeader(source);
        Match order = OrderPattern().Match(header), lengths = ShapePattern().Match(header), descr = TypePattern().Match(header);
        if (!order.Success || !lengths.Success)
        {
            throw source.Damaged("its NPY header gives no order or no shape");
        }

        NumberType type = TypeOf(descr);
        if (!type.IsReadable)
        {
            throw new InputException(
                $"{file} holds objects, records, text or complex numbers. Save real numbers, as with numpy.save(name, a.astype(float)), "
                + "or a sparse matrix with scipy.sparse.save_npz.");
        }

        long[] shape = [.. lengths.Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture))];
        long start = source.Position;
        return new StoredArray(file, name, shape, () =>
        {
            using BinarySource body = open();
            body.IsBigEndian = descr.Groups[1].Value == ">";
            body.SkipTo(start);
            double[] values = body.ReadNumbers(type, StoredArray.CountValues(file, shape));
            body.Finish();
            return order.Groups[1].Value == "True" || shape.Length < 2 ? values : ToFirstIndexFastest(values, shape);
        });
    }

    /// <summary>Writes doubles whose last index is fastest.</summary>
    public static void Write(string path, IEnumerable<int> shape, IEnumerable<double> values)
    {
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}";
        int preamble = Magic.Length + 4, length = ((preamble + header.Length + Alignment) / Alignment * Alignment) - preamble;
        using var writer = new BinaryWriter(File.Create(path));
        writer.Write([.. Magic, 1, 0]);
        writer.Write((ushort)length);
        writer.Write(Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n"));
        foreach (double value in values)
        {
            writer.Write(value);
        }
    }

    private static NumberType TypeOf(Match descr) =>
        descr.Success ? new(descr.Groups[2].Value[0], descr.Groups[3].Value[0] - '0') : default;

    private static string ReadHeader(BinarySource source)
    {
        int version = source.ReadBytes(Magic.Length + 2)[^2];
        double length = version is >= 1 and <= 3 ? source.ReadNumbers(new('u', version == 1 ? 2 : 4), 1)[0]
            : throw source.Damaged($"its NPY version is {version}, and not 1, 2 or 3");
        return length <= LongestHeader ? Encoding.Latin1.GetString(source.ReadBytes((long)length))
            : throw source.Damaged("its NPY header is too long");
    }

    public static double[] ToFirstIndexFastest(double[] values, long[] shape)
    {
        double[] result = new double[values.Length];
        for (int from = 0; from < values.Length; from++)
        {
            long rest = from, to = 0;
            for (int axis = shape.Length - 1; axis >= 0; axis--)
            {
                (rest, long index) = Math.DivRem(rest, shape[axis]);
                to = (to * shape[axis]) + index;
            }

            result[to] = values[from];
        }

        return result;
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)([a-z])([0-9])['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"][<>|=]?([SU])([0-9])['"]""")]
    private static partial Regex WordPattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>([0-9]{1,18})L?\s*(?:,\s*|(?=\)))){0,32}\)""")]
    private static partial Regex ShapePattern();
}
