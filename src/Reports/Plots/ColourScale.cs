using OxyPlot;

namespace Chi2Plugins.Reports.Plots;

/// <summary>
/// Colours whose perceived lightness falls evenly from near white at zero: through orange for positive values, through blue for
/// negative ones. Values that all lie far from zero, as slownesses do, spread the colours of their sign over their own range.
/// </summary>
internal sealed class ColourScale
{
    /// <summary>The palette index of places with no value.</summary>
    public const byte Blank = 0;

    private const int Shades = 127, White = Shades + 1;
    private readonly Scale range;
    private readonly double origin, reach;

    /// <param name="quantity">What the colours stand for.</param>
    /// <param name="values">All that they must span.</param>
    /// <param name="white">The value that is white, where that is neither zero nor the nearest to it.</param>
    public ColourScale(Quantity quantity, double[] values, double? white = null)
    {
        (double min, double max) = Scale.Extent(values);
        range = Scale.Around(quantity.ToString(), white is not null || IsFarFromZero(values) ? [min, max] : [min, max, 0], margin: 0);
        origin = Math.Clamp(white ?? 0, range.Min, range.Max);
        reach = Math.Max(range.Max - origin, origin - range.Min);
    }

    /// <summary>Red, green and blue for each index.</summary>
    public static byte[] Palette { get; } = MakePalette();

    /// <summary>How far from white the strongest colour lies.</summary>
    public double Reach => reach;

    /// <summary>For a caption: how far the values go beyond the colours, if they do.</summary>
    public string Note { get; private init; } = "";

    public static bool IsFarFromZero(double[] values) => Scale.Extent(values) is var (min, max) && (min > 0.25 * max || max < 0.25 * min);

    /// <summary>
    /// Colours for measurements, which are white at any level, and end short of the outermost hundredths if those lie far out.
    /// </summary>
    public static ColourScale ForData(Quantity quantity, double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double Quantile(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        bool hasLevel = Math.Abs(Quantile(0.5)) > Quantile(0.75) - Quantile(0.25);
        return Within(quantity, values, Quantile(0.01), Quantile(0.99), white: hasLevel ? Quantile(0.5) : null);
    }

    /// <summary>Colours for a model that is mostly background. They end short of the cells that hold the last tenth of its sum.</summary>
    public static ColourScale ForBodies(Quantity quantity, double[] values)
    {
        double[] sizes = Array.ConvertAll(values, Math.Abs);
        Array.Sort(sizes);
        int last = sizes.Length - 1;
        for (double left = sizes.Sum() / 10; last > 0 && left > sizes[last]; last--)
        {
            left -= sizes[last];
        }

        (double min, double max) = Scale.Extent(values);
        return last < 0 || IsFarFromZero(values) ? new(quantity, values)
            : Within(quantity, values, Math.Max(min, -sizes[last]), Math.Min(max, sizes[last]));
    }

    public byte Index(double value) =>
        double.IsFinite(value) ? (byte)(White + Math.Round(Shades * Math.Clamp((value - origin) / reach, -1, 1))) : Blank;

    public OxyColor Colour(double value)
    {
        int at = 3 * Index(value);
        return OxyColor.FromRgb(Palette[at], Palette[at + 1], Palette[at + 2]);
    }

    /// <summary>The colour bar, to the right of a frame.</summary>
    public Panel Bar(OxyRect beside)
    {
        byte[][] rows = new byte[2 * Shades][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = [Index(range.Max - (range.Length * row / (rows.Length - 1)))];
        }

        var frame = new OxyRect(beside.Right + 18, beside.Top, 14, beside.Height);
        return new Panel(frame, new Scale("", 0, 1), range) { IsColourBar = true, Backdrop = Png.Encode(rows, Palette) };
    }

    /// <summary>The colours go a quarter beyond the usual values, and to the extremes if those are not much farther.</summary>
    private static ColourScale Within(Quantity quantity, double[] values, double low, double high, double? white = null)
    {
        (double min, double max) = Scale.Extent(values);
        double room = (high - low) / 4;
        (low, high) = (min < low - (2 * room) ? low - room : min, max > high + (2 * room) ? high + room : max);
        string span = $"{Numbers.Format(min, 3)} to {Numbers.Format(max, 3)} {quantity.Unit}".TrimEnd();
        return room == 0 || (low, high) == (min, max) ? new(quantity, values, white)
            : new(quantity, [low, high], white) { Note = $" A few values lie beyond the colours: in all they span {span}." };
    }

    private static byte[] MakePalette()
    {
        byte[] palette = new byte[3 * 256];
        for (int index = 1; index < 256; index++)
        {
            double depth = Math.Abs(index - White) / (double)Shades, saturation = Math.Sin(0.78 * Math.PI * depth);
            (double chroma, double hue) = index < White ? (0.125, 205 + (65 * depth)) : (0.16, 95 - (85 * depth));
            FromOklch(0.97 - (0.64 * depth), chroma * saturation, double.DegreesToRadians(hue)).CopyTo(palette, 3 * index);
        }

        return palette;
    }

    /// <summary>From the perceptual space Oklab (Ottosson, 2020), in polar form, to sRGB.</summary>
    private static byte[] FromOklch(double lightness, double chroma, double hue)
    {
        static byte Encode(double linear) =>
            (byte)Math.Round(255 * Math.Clamp(linear <= 0.0031308 ? 12.92 * linear : (1.055 * Math.Pow(linear, 1 / 2.4)) - 0.055, 0, 1));

        double a = chroma * Math.Cos(hue), b = chroma * Math.Sin(hue);
        double l = Math.Pow(lightness + (0.3963377774 * a) + (0.2158037573 * b), 3);
        double m = Math.Pow(lightness - (0.1055613458 * a) - (0.0638541728 * b), 3);
        double s = Math.Pow(lightness - (0.0894841775 * a) - (1.2914855480 * b), 3);
        return
        [
            Encode((4.0767416621 * l) - (3.3077115913 * m) + (0.2309699292 * s)),
            Encode((-1.2684380046 * l) + (2.6097574011 * m) - (0.3413193965 * s)),
            Encode((-0.0041960863 * l) - (0.7034186147 * m) + (1.7076147010 * s)),
        ];
    }
}
