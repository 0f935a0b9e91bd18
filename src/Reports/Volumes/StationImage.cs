using System.Runtime.CompilerServices;
using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>Fills the gaps between stations with the modified Shepard mean of those nearby, which keeps each station's own value.</summary>
internal sealed class StationImage
{
    private const int Pixels = 240;

    /// <summary>How far a station reaches, in mean spacings. That bridges lines up to 25 times as far apart as their stations.</summary>
    private const double Reach = 2.5;

    private readonly Axis east, north;
    private readonly int reach;
    private readonly double[] kernel, weights;

    /// <summary>The pixel of each station; −1 for one out of view.</summary>
    private readonly int[] pixels;

    public StationImage(Window window)
    {
        Axis Divide(Scale side) =>
            Axis.Uniform(new Quantity(""), side.Min, side.Max, (int)Math.Ceiling(Pixels * side.Length / window.Span));
        (east, north) = (Divide(window.East), Divide(window.North));
        pixels = [.. window.Stations[0].Select((x, station) =>
            (east.Locate(x), north.Locate(window.Stations[1][station])) is ( >= 0 and int i, >= 0 and int j) ? i + (east.Count * j) : -1)];
        reach = (int)Math.Ceiling(Reach * Math.Sqrt((double)east.Count * north.Count / pixels.Distinct().Count()));
        kernel = new double[((2 * reach) + 1) * ((2 * reach) + 1)];
        for (int k = 0; k < kernel.Length; k++)
        {
            double distance = Math.Max(0.25, double.Hypot((k % ((2 * reach) + 1)) - reach, (k / ((2 * reach) + 1)) - reach));
            kernel[k] = Math.Pow(Math.Max(0, (1 / distance) - (1.0 / reach)), 2);
        }

        weights = Spread(Array.ConvertAll(pixels, _ => 1.0));
    }

    public void Paint(Panel panel, double[] values, ColourScale colours)
    {
        double[] sums = Spread(values);
        panel.Paint(east, north, (i, j) => sums[i + (east.Count * j)] / weights[i + (east.Count * j)], colours);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Spread(double[] values)
    {
        (int width, int side) = (east.Count, (2 * reach) + 1);
        double[] sums = new double[width * north.Count];
        for (int station = 0; station < pixels.Length; station++)
        {
            (int row, int column) = Math.DivRem(pixels[station], width);
            for (int j = Math.Max(0, row - reach); j <= Math.Min(north.Count - 1, row + reach) && column >= 0; j++)
            {
                for (int i = Math.Max(0, column - reach); i <= Math.Min(width - 1, column + reach); i++)
                {
                    sums[i + (width * j)] += values[station] * kernel[i - column + reach + (side * (j - row + reach))];
                }
            }
        }

        return sums;
    }
}
