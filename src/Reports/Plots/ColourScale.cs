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

    public ColourScale(Quantity quantity, double[] values)
    {
        (double min, double max) = Scale.Extent(values);
        bool farFromZero = min > 0.25 * max || max < 0.25 * min;
        range = Scale.Around(quantity.ToString(), farFromZero ? [min, max] : [min, max, 0], margin: 0);
        origin = Math.Clamp(0, range.Min, range.Max);
        reach = Math.Max(range.Max - origin, origin - range.Min);
    }

    /// <summary>Red, green and blue for each index.</summary>
    public static byte[] Palette { get; } = MakePalette();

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
