using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>Draws a value for each station in plan: as dots, or as a bitmap when the stations are on a grid or very many.</summary>
internal sealed class StationMap
{
    private const int MostDots = 3000, Pixels = 400;
    private readonly double[] x, y;
    private readonly Raster? raster;

    public StationMap(Window window)
    {
        (x, y) = (window.Stations[0], window.Stations[1]);
        raster = Gridded();
        Note = raster is null ? "Each dot is a station." : "Each cell of the image is a station.";
        if (raster is null && x.Length > MostDots)
        {
            (raster, Note) = (Nearest(window), "Each place takes the value of the nearest station, and is blank if none is near.");
        }
    }

    /// <summary>How to read the map, for a caption.</summary>
    public string Note { get; }

    public void Draw(Panel panel, double[] values, ColourScale colours)
    {
        if (raster is (Axis east, Axis north, int[] stations))
        {
            panel.Paint(east, north, (i, j) => stations[i + (east.Count * j)] is >= 0 and int at ? values[at] : double.NaN, colours);
            return;
        }

        (double left, double right) = Scale.Extent(x);
        (double bottom, double top) = Scale.Extent(y);
        double spacing = Math.Sqrt((right - left) * (top - bottom) / x.Length) * panel.Frame.Width / panel.X.Length;
        panel.Discs(x, y, Array.ConvertAll(values, colours.Colour), Math.Clamp(0.35 * spacing, 1.8, 4.5));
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

    private Raster Nearest(Window window)
    {
        Axis east = Divide(window.East), north = Divide(window.North);
        int reach = (int)Math.Ceiling(2.5 * Math.Sqrt((double)east.Count * north.Count / x.Length));
        int[] stations = new int[east.Count * north.Count];
        double[] nearest = new double[stations.Length];
        Array.Fill(stations, -1);
        Array.Fill(nearest, Math.Pow(reach * window.Span / Pixels, 2));
        for (int station = 0; station < x.Length; station++)
        {
            int column = east.Locate(x[station]), row = north.Locate(y[station]);
            for (int j = Math.Max(0, row - reach); j <= Math.Min(north.Count - 1, row + reach); j++)
            {
                for (int i = Math.Max(0, column - reach); i <= Math.Min(east.Count - 1, column + reach); i++)
                {
                    double dx = east.Centre(i) - x[station], dy = north.Centre(j) - y[station], squared = (dx * dx) + (dy * dy);
                    int at = i + (east.Count * j);
                    (nearest[at], stations[at]) = squared < nearest[at] ? (squared, station) : (nearest[at], stations[at]);
                }
            }
        }

        return new Raster(east, north, stations);

        Axis Divide(Scale side) =>
            Axis.Uniform(new Quantity(""), side.Min, side.Max, (int)Math.Ceiling(Pixels * side.Length / window.Span));
    }

    /// <summary>The station that colours each cell of a plane, east fastest; −1 for none.</summary>
    private sealed record Raster(Axis East, Axis North, int[] Stations);
}
