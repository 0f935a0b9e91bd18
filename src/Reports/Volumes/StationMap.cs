using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>
/// Draws a value for each station in plan: as dots, or as an image when the stations are on a grid, on lines or very many.
/// </summary>
internal sealed class StationMap
{
    private const int MostDots = 1200;
    private readonly Window window;
    private readonly double[] x, y;
    private readonly Raster? raster;
    private readonly bool isDense;

    /// <param name="window">The stations.</param>
    /// <param name="hasLines">Whether they lie along lines, where dots would run together.</param>
    public StationMap(Window window, bool hasLines)
    {
        (this.window, x, y) = (window, window.Stations[0], window.Stations[1]);
        raster = Gridded();
        isDense = x.Length > MostDots || hasLines;
    }

    /// <summary>How to read the map, for a caption.</summary>
    public string Note => raster is not null ? "Each cell of the image is a station."
        : isDense ? "Each place blends the values of the nearest stations, and is blank if none is near."
        : "Each dot is a station.";

    private StationImage Image => field ??= new StationImage(window);

    public void Draw(Panel panel, double[] values, ColourScale colours)
    {
        if (raster is (Axis east, Axis north, int[] stations))
        {
            panel.Paint(east, north, (i, j) => stations[i + (east.Count * j)] is >= 0 and int at ? values[at] : double.NaN, colours);
        }
        else if (isDense)
        {
            Image.Paint(panel, values, colours);
        }
        else
        {
            (double left, double right) = Scale.Extent(x);
            (double bottom, double top) = Scale.Extent(y);
            double spacing = Math.Sqrt((right - left) * (top - bottom) / x.Length) * panel.Frame.Width / panel.X.Length;
            panel.Discs(x, y, Array.ConvertAll(values, colours.Colour), Math.Clamp(0.35 * spacing, 1.8, 4.5));
        }
    }

    /// <summary>An interval around each of the evenly spaced values that coordinates take; null if they are not even.</summary>
    private static Axis? Lines(double[] coordinates)
    {
        double[] sorted = [.. coordinates];
        Array.Sort(sorted);
        double length = sorted[^1] - sorted[0];
        int steps = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            steps += sorted[i] - sorted[i - 1] > 1e-4 * length ? 1 : 0;
        }

        double step = length / steps;
        return steps > 1 && Array.TrueForAll(sorted, value => Math.Abs(Math.IEEERemainder(value - sorted[0], step)) < 0.05 * step)
            ? Axis.Uniform(new Quantity(""), sorted[0] - (step / 2), sorted[^1] + (step / 2), steps + 1)
            : null;
    }

    /// <summary>One cell for each station, if they fill at least half of a grid.</summary>
    private Raster? Gridded()
    {
        if (Lines(x) is not { } east || Lines(y) is not { } north || (long)east.Count * north.Count > 2L * x.Length)
        {
            return null;
        }

        int[] stations = new int[east.Count * north.Count];
        Array.Fill(stations, -1);
        for (int station = 0; station < x.Length; station++)
        {
            stations[east.Locate(x[station]) + (east.Count * north.Locate(y[station]))] = station;
        }

        return new Raster(east, north, stations);
    }

    /// <summary>The station that colours each cell of a plane, east fastest; −1 for none.</summary>
    private sealed record Raster(Axis East, Axis North, int[] Stations);
}
