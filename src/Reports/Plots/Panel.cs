using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Chi2Plugins.Reports.Plots;

/// <summary>One plot, whose frame has an exact place in its <see cref="Figure"/> so that neighbours line up.</summary>
internal sealed class Panel(OxyRect frame, Scale x, Scale y)
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x1c, 0x24, 0x30);
    public static readonly OxyColor Accent = OxyColor.FromRgb(0xd1, 0x49, 0x1f);
    public static readonly OxyColor Muted = OxyColor.FromRgb(0x9a, 0xa3, 0xaf);
    public static readonly OxyColor[] Palette =
        [Accent, Ink, OxyColor.FromRgb(0x1a, 0x5f, 0xa8), OxyColor.FromRgb(0x2e, 0x8b, 0x57), Muted];

    private const double FontSize = 13, Margin = 70, Overhang = 20;
    private readonly PlotModel plot = new()
    {
        Padding = new OxyThickness(0),
        PlotMargins = new OxyThickness(Margin),
        DefaultFontSize = FontSize - 1,
        TextColor = Ink,
        PlotAreaBorderColor = Ink,
    };

    private readonly List<(string Label, Action<SvgCanvas, ScreenPoint> DrawSample)> legend = [];
    private readonly List<Action<SvgCanvas>> overlays = [];

    public OxyRect Frame => frame;

    public Scale X => x;

    public Scale Y => y;

    public string Heading { get; set; } = "";

    /// <summary>A PNG image that fills the frame, beneath all else.</summary>
    public byte[]? Backdrop { get; set; }

    /// <summary>Whether the vertical scale stands on the right and the horizontal one is left out.</summary>
    public bool IsColourBar { get; init; }

    /// <summary>Joins points, with a gap wherever a value is not finite. A lone point becomes a dot.</summary>
    public void Line(double[] xs, double[] ys, OxyColor colour, string? label = null, double thickness = 1.6, bool dashed = false)
    {
        if (xs.Length == 1)
        {
            Dots(xs, ys, colour, label);
            return;
        }

        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
            MinimumSegmentLength = 0.5,
        };
        AddPoints(line, xs, ys);
        Add(line, label, (canvas, at) => canvas.DrawLine(
            [new(at.X - 9, at.Y), new(at.X + 9, at.Y)], colour, thickness, default, dashed ? [] : null, default));
    }

    /// <summary>Fills the space between two lines.</summary>
    public void Shade(double[] xs, double[] upper, double[] lower, OxyColor colour, string? label)
    {
        var area = new AreaSeries { Fill = colour, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
        area.Points.AddRange(xs.Zip(upper, (across, up) => new DataPoint(across, up)));
        area.Points2.AddRange(xs.Zip(lower, (across, up) => new DataPoint(across, up)));
        Add(area, label, (canvas, at) => canvas.DrawRectangle(new OxyRect(at.X - 7, at.Y - 4, 16, 8), colour, colour, 0, default));
    }

    /// <summary>A dashed line across the frame.</summary>
    public void Level(double value, string? label = null) => Line([x.Min, x.Max], [value, value], Muted, label, 1, dashed: true);

    /// <summary>Marks points with dots, which are smaller the more there are.</summary>
    public void Dots(double[] xs, double[] ys, OxyColor colour, string? label = null)
    {
        double radius = xs.Length switch { 1 => 4, <= 100 => 2.4, <= 300 => 1.7, _ => 1.2 };
        Add(Markers(xs, ys, MarkerType.Circle, radius, colour), label, (canvas, at) =>
            canvas.DrawEllipses([new OxyRect(at.X + 2, at.Y - 3, 6, 6)], colour, colour, 0, default));
    }

    /// <summary>Marks points with discs of their own colours, rimmed so that pale ones show.</summary>
    public void Discs(double[] xs, double[] ys, OxyColor[] fills, double radius) => overlays.Add(canvas =>
    {
        int[] all = [.. Enumerable.Range(0, xs.Length)];
        DrawDiscs(all, Muted, radius + 0.6);
        foreach (IGrouping<int, int> alike in all.GroupBy(i => (int)fills[i].ToUint()).OrderByDescending(group => group.Key))
        {
            DrawDiscs([.. alike], fills[alike.First()], radius);
        }

        void DrawDiscs(int[] points, OxyColor fill, double size) => canvas.DrawEllipses(
            Array.ConvertAll(points, i => new OxyRect(Place(xs[i], ys[i]) - new ScreenVector(size, size), new OxySize(2 * size, 2 * size))),
            fill, fill, 0, default);
    });

    /// <summary>Writes a short name a few pixels from a point.</summary>
    public void Label(double across, double upward, string text, ScreenVector offset)
    {
        ScreenPoint at = Place(across, upward) + offset;
        overlays.Add(canvas => Write(canvas, at.X, at.Y, text, HorizontalAlignment.Center, weight: 700));
    }

    /// <summary>An arrow through a point, along a vector of at most unit length. Its angle is true whatever the scales.</summary>
    public void Arrow(double across, double upward, double right, double up) => overlays.Add(canvas =>
    {
        const double Reach = 26, Head = 8;
        ScreenVector half = new(Reach * right, -Reach * up), unit = half * (1 / Math.Max(half.Length, 1e-9));
        ScreenVector aside = new(-unit.Y * Head / 2, unit.X * Head / 2);
        ScreenPoint middle = Place(across, upward), tip = middle + half, neck = tip - (unit * Head);
        foreach ((OxyColor colour, double thickness) in ((OxyColor, double)[])[(OxyColors.White, 4.5), (Ink, 2)])
        {
            canvas.DrawLine([middle - half, neck], colour, thickness, default, null, default);
            canvas.DrawPolygon([tip, neck + aside, neck - aside], colour, colour, thickness - 2, default, null, default);
        }
    });

    /// <summary>Marks places with triangles that point down at them.</summary>
    public void Pins(double[] xs, double[] ys, string? label = null)
    {
        static ScreenPoint[] Triangle(double x, double y, double size) =>
            [new(x, y), new(x - size, y - (2 * size)), new(x + size, y - (2 * size))];

        LineSeries pins = Markers(xs, ys, MarkerType.Custom, Math.Clamp(frame.Width / xs.Length / 2, 1.2, 3), Ink);
        pins.MarkerOutline = Triangle(0, 0, 1);
        Add(pins, label, (canvas, at) => canvas.DrawPolygon(Triangle(at.X + 5, at.Y + 3, 3), Ink, Ink, 0, default, null, default));
    }

    /// <summary>Bars that reach one error above and one below each point. OxyPlot takes their whole length.</summary>
    public void ErrorBars(double[] xs, double[] ys, double[] errors)
    {
        var bars = new ScatterErrorSeries { MarkerType = MarkerType.None, ErrorBarColor = Muted, ErrorBarStopWidth = 0 };
        bars.ErrorBarStrokeThickness = xs.Length <= 300 ? 1.2 : 0.7;
        for (int i = 0; i < xs.Length; i++)
        {
            bars.Points.Add(new ScatterErrorPoint(xs[i], ys[i], double.NaN, 2 * errors[i]));
        }

        plot.Series.Add(bars);
    }

    public void Draw(SvgCanvas canvas)
    {
        if (Backdrop is not null)
        {
            canvas.DrawPng(Backdrop, frame);
        }

        plot.Axes.Clear();
        double acrossTicks = Math.Clamp(frame.Width / x.LabelWidth, 1, Math.Max(5, frame.Width / 60));
        double upwardTicks = Math.Clamp(frame.Height / 16, 1, Math.Clamp(frame.Height / 28, 5, 9));
        plot.Axes.Add(x.ToAxis(AxisPosition.Bottom, acrossTicks, inset: ((x.LabelWidth / 2) - Overhang) / frame.Width));
        plot.Axes.Add(y.ToAxis(IsColourBar ? AxisPosition.Right : AxisPosition.Left, upwardTicks));
        plot.Axes[0].IsAxisVisible = !IsColourBar;
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, frame.Inflate(new OxyThickness(Margin)));
        if (plot.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The plot of {y.Title} could not be drawn.", failure);
        }

        overlays.ForEach(draw => draw(canvas));
        DrawTitles(canvas);
        DrawLegend(canvas);
    }

    private static LineSeries Markers(double[] xs, double[] ys, MarkerType type, double size, OxyColor colour)
    {
        var series = new LineSeries { LineStyle = LineStyle.None, MarkerType = type, MarkerSize = size, MarkerFill = colour };
        AddPoints(series, xs, ys);
        return series;
    }

    private static void AddPoints(LineSeries series, double[] xs, double[] ys)
    {
        for (int i = 0; i < xs.Length; i++)
        {
            series.Points.Add(double.IsFinite(ys[i]) ? new DataPoint(xs[i], ys[i]) : DataPoint.Undefined);
        }
    }

    private static void Write(
        SvgCanvas canvas, double x, double y, string text, HorizontalAlignment alignment, double angle = 0, double weight = 400) =>
        canvas.DrawText(new ScreenPoint(x, y), text, Ink, null, FontSize, weight, angle, alignment, VerticalAlignment.Middle, null);

    private ScreenPoint Place(double across, double upward) =>
        new(frame.Left + (frame.Width * x.Share(across)), frame.Bottom - (frame.Height * y.Share(upward)));

    private void Add(Series series, string? label, Action<SvgCanvas, ScreenPoint> drawSample)
    {
        plot.Series.Add(series);
        if (label is not null)
        {
            legend.Insert(0, (label, drawSample));
        }
    }

    private void DrawTitles(SvgCanvas canvas)
    {
        Write(canvas, frame.Left, frame.Top - 13, Heading, HorizontalAlignment.Left, weight: 700);
        Write(canvas, frame.Center.X, frame.Bottom + 34, x.IsLabelled ? x.Title : "", HorizontalAlignment.Center);
        double side = IsColourBar ? frame.Right + 64 : frame.Left - 68;
        Write(canvas, side, frame.Center.Y, y.IsLabelled ? y.Title : "", HorizontalAlignment.Center, angle: -90);
    }

    /// <summary>Sets the legend above the frame, where it can hide no data.</summary>
    private void DrawLegend(SvgCanvas canvas)
    {
        double left = frame.Right;
        foreach ((string label, Action<SvgCanvas, ScreenPoint> drawSample) in legend)
        {
            left -= canvas.MeasureText(label, null, FontSize, 400).Width;
            Write(canvas, left, frame.Top - 13, label, HorizontalAlignment.Left);
            drawSample(canvas, new ScreenPoint(left - 15, frame.Top - 13));
            left -= 36;
        }
    }
}
