using System.IO.Compression;
using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Tests.Reports;

[Units]
public class PlotTests
{
    [Test]
    public void Logarithmic_ticks_leave_room_for_their_labels([Values(4, 6, 10)] int room)
    {
        var random = new Random(room);
        for (int trial = 0; trial < 500; trial++)
        {
            double least = Math.Pow(10, (30 * random.NextDouble()) - 15), decades = Math.Pow(30, random.NextDouble());
            var scale = new Scale("", least, least * Math.Pow(10, decades)) { IsLogarithmic = true };
            double[] places = [.. scale.Ticks(room).Select(scale.Share)];

            Assert.That(places, Is.Not.Empty.And.All.InRange(0, 1));
            Assert.That(places.Zip(places[1..], (a, b) => b - a), Is.All.GreaterThan(0.5 / room));
        }
    }

    [TestCase(0, "0")]
    [TestCase(-0.123456, "−0.1235")]
    [TestCase(9.99996, "10")]
    [TestCase(123456, "123500")]
    [TestCase(2.5e-7, "2.5×10⁻⁷")]
    [TestCase(1e12, "10¹²")]
    [TestCase(double.NaN, "–")]
    public void Numbers_keep_four_digits(double value, string expected) => Assert.That(Numbers.Format(value), Is.EqualTo(expected));

    [TestCase(-0.1, 0.02, "−0.10")]
    [TestCase(1, 0.1, "1.0")]
    [TestCase(-1e-17, 0.1, "0")]
    [TestCase(6007500, 500, "6007500")]
    public void Ticks_have_the_decimals_of_their_step(double value, double step, string expected) =>
        Assert.That(Numbers.Tick(value, step), Is.EqualTo(expected));

    [Test]
    public void Thinning_keeps_lone_outliers_and_sorts_by_position()
    {
        double[] positions = [.. Enumerable.Range(0, 40_000).Select(i => (double)-i)], values = new double[40_000];
        (values[12_346], values[31_007]) = (9, -9);

        int[] kept = Thinning.Choose(positions, values);

        Assert.That(kept, Has.Length.LessThan(2000).And.Member(12_346).And.Member(31_007).And.Ordered.Descending);
    }

    [Test]
    public void Colours_darken_away_from_zero_and_equally_for_both_signs()
    {
        var colours = new ColourScale(new Quantity("Model"), [-1, 1]);
        double Lightness(double value)
        {
            double[] linear = [.. ColourScale.Palette.Skip(3 * colours.Index(value)).Take(3).Select(level => Math.Pow(level / 255.0, 2.2))];
            return (116 * Math.Cbrt((0.2126 * linear[0]) + (0.7152 * linear[1]) + (0.0722 * linear[2]))) - 16;
        }

        double[] values = [0, 0.2, 0.4, 0.6, 0.8, 1];

        Assert.That(Lightness(0), Is.GreaterThan(95));
        Assert.That(values.Select(Lightness), Is.Ordered.Descending);
        Assert.That(values.Select(value => Lightness(-value)), Is.EqualTo(values.Select(Lightness)).Within(5));
    }

    [Test]
    public void A_heat_map_gives_uneven_cells_their_true_size_and_leaves_inactive_ones_blank()
    {
        var metres = new Quantity("Length", "m");
        var mesh = new Mesh([new Axis(metres, [0, 1, 3]), new Axis(metres, [0, -1, -3])], active: [1, 2, 3]);
        var colours = new ColourScale(metres, [1, 2, -3]);
        var panel = new Panel(new OxyRect(0, 0, 1, 1), new Scale("", 0, 3), new Scale("", -3, 0));
        (byte a, byte b, byte c) = (colours.Index(1), colours.Index(2), colours.Index(-3));

        panel.Paint(mesh, [1, 2, -3], colours);

        // Each line opens with its filter: 0 for plain pixels, 2 for differences from the line above.
        Assert.That(Scanlines(panel.Backdrop), Is.EqualTo(new byte[] { 0, ColourScale.Blank, a, a, 0, b, c, c, 2, 0, 0, 0 }));
        Assert.That(Convert.ToHexString(panel.Backdrop), Does.StartWith("89504E470D0A1A0A").And.EndWith("49454E44AE426082"));
    }

    [Test]
    public void An_error_bar_reaches_one_error_each_way()
    {
        var panel = new Panel(new OxyRect(0, 0, 100, 100), new Scale("", 0, 100), new Scale("", 0, 100));

        panel.ErrorBars([30], [50], [10]);

        Assert.That(new Figure("", panel).ToSvg().ToString(), Does.Contain("\"M30 60 30 40\""));
    }

    private static byte[] Scanlines(byte[] png)
    {
        int start = png.AsSpan().IndexOf("IDAT"u8) + 4;
        using var inflater = new ZLibStream(new MemoryStream(png[start..]), CompressionMode.Decompress);
        using var lines = new MemoryStream();
        inflater.CopyTo(lines);
        return lines.ToArray();
    }
}
