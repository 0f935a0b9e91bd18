using OxyPlot.Axes;

namespace Chi2Plugins.Reports.Plots;

/// <summary>The range and labels of one side of a <see cref="Panel"/>.</summary>
internal sealed record Scale(string Title, double Min, double Max)
{
    private const double LeastLogarithmicRatio = 30, LongestInMetres = 5000;

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether ticks fall on whole numbers only.</summary>
    public bool IsCount { get; init; }

    /// <summary>Whether ticks are labelled; not so where the next panel labels the same scale.</summary>
    public bool IsLabelled { get; init; } = true;

    /// <summary>The unit of the labels in that of the values: 1000 shows metres as kilometres.</summary>
    public double LabelUnit { get; init; } = 1;

    public double Length => Max - Min;

    /// <summary>The room in pixels that a label needs, which for map coordinates is much.</summary>
    public double LabelWidth => 14 + (7 * Numbers.Tick(Max / LabelUnit, RoundStep(Length / 5) / LabelUnit).Length);

    /// <summary>A scale with room for all the finite values, even when they are all equal or there are none.</summary>
    public static Scale Around(string title, double[] values, double margin = 0.06)
    {
        (double min, double max) = Extent(values);
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double room = max - min > 1e-9 * size ? margin * (max - min) : size > 0 ? 0.1 * size : 1;
        return new Scale(title, min - room, max + room);
    }

    /// <summary>As <see cref="Around"/>, but logarithmic where the values are positive and span decades.</summary>
    public static Scale ForMagnitudes(string title, double[] values)
    {
        (double min, double max) = Extent(values);
        double room = Math.Exp(0.06 * (Math.Log(max) - Math.Log(min)));
        return min > 0 && max > LeastLogarithmicRatio * min
            ? new Scale(title, min / room, max * room) { IsLogarithmic = true }
            : Around(title, values);
    }

    /// <summary>A scale for the numbers 1 to <paramref name="count"/>.</summary>
    public static Scale Counting(string title, int count) => new(title, 0.5 - (0.01 * count), 0.5 + (1.01 * count)) { IsCount = true };

    /// <summary>A scale for a coordinate, which turns from metres to kilometres when the survey is large.</summary>
    public static Scale Coordinate(Quantity quantity, double min, double max, double surveyLength) =>
        quantity.Unit == "m" && surveyLength >= LongestInMetres
            ? new Scale((quantity with { Unit = "km" }).ToString(), min, max) { LabelUnit = 1000 }
            : new Scale(quantity.ToString(), min, max);

    /// <summary>The least and greatest finite value; zeros when there is none.</summary>
    public static (double Min, double Max) Extent(ReadOnlySpan<double> values)
    {
        double min = double.MaxValue, max = double.MinValue;
        foreach (double value in values)
        {
            (min, max) = double.IsFinite(value) ? (Math.Min(min, value), Math.Max(max, value)) : (min, max);
        }

        return min <= max ? (min, max) : (0, 0);
    }

    /// <summary>How far along the scale a value lies, from 0 to 1.</summary>
    public double Share(double value) => IsLogarithmic ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / Length;

    /// <summary>The inverse of <see cref="Share"/>.</summary>
    public double ValueAt(double share) => IsLogarithmic ? Min * Math.Pow(Max / Min, share) : Min + (share * Length);

    /// <summary>No more than about <paramref name="count"/> round values within the scale.</summary>
    public IEnumerable<double> Ticks(double count)
    {
        double decades = IsLogarithmic ? Math.Log10(Max / Min) : 0;
        if (decades < 1)
        {
            return Multiples(RoundStep(Length / count), Min, Max);
        }

        double[] digits = 3 * decades <= count + 1 ? [1, 2, 5] : [1];
        return Multiples(Math.Max(1, RoundStep(decades / count)), Math.Floor(Math.Log10(Min)), Math.Log10(Max))
            .SelectMany(exponent => digits.Select(digit => digit * Math.Pow(10, exponent))).Where(tick => tick >= Min && tick <= Max);
    }

    /// <summary>The OxyPlot axis, with no more than about <paramref name="ticks"/> labels.</summary>
    /// <param name="position">Its side of the frame.</param>
    /// <param name="ticks">The room for labels.</param>
    /// <param name="inset">The share at either end where a label would reach into the next panel, and is left out.</param>
    public OxyPlot.Axes.Axis ToAxis(AxisPosition position, double ticks, double inset = 0)
    {
        double step = Math.Max(IsCount ? 1 : 0, RoundStep(Length / ticks));
        OxyPlot.Axes.Axis axis = IsLogarithmic ? new TickedAxis([.. Ticks(ticks)]) : new LinearAxis { MajorStep = step, MinorStep = step };
        (axis.Position, axis.Minimum, axis.Maximum, axis.MajorTickSize, axis.MinorTickSize) = (position, Min, Max, 4, 0);
        axis.LabelFormatter = value => !IsLabelled || (inset > 0 && Math.Abs(Share(value) - 0.5) > 0.5 - inset) ? ""
            : IsLogarithmic ? DecadeLabel(value)
            : Numbers.Tick(value / LabelUnit, step / LabelUnit);
        return axis;
    }

    private static IEnumerable<double> Multiples(double step, double low, double high)
    {
        for (double multiple = Math.Ceiling(low / step); multiple * step <= high; multiple++)
        {
            yield return multiple * step;
        }
    }

    private string DecadeLabel(double value)
    {
        double exponent = Math.Log10(value);
        bool asPower = (Min < 1e-3 || Max > 1e5) && Math.Abs(exponent - Math.Round(exponent)) < 1e-6;
        return asPower ? Numbers.PowerOfTen((int)Math.Round(exponent)) : Numbers.Format(value);
    }

    private static double RoundStep(double least)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return decade * (least / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>OxyPlot's own choice of logarithmic ticks takes no account of the room for their labels.</summary>
    private sealed class TickedAxis(double[] ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }
}
