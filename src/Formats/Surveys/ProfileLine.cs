using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>The straight line that best fits some places on a map. Distances run from the first of them, eastwards or northwards.</summary>
internal sealed class ProfileLine
{
    // As fractions of the spread of the places, and of the length of the line.
    private const double NarrowestMap = 0.05, FarOffset = 0.1;

    private readonly double[] eastings, northings;
    private readonly double east, north, cos, sin;

    public ProfileLine(double[] x, double[] y)
    {
        (eastings, northings) = (x, y);
        double[] u = SurveyColumns.Centred(x), v = SurveyColumns.Centred(y);
        (sin, cos) = Math.SinCos(Math.Atan2(2 * Vectors.Dot(u, v), Vectors.Dot(u, u) - Vectors.Dot(v, v)) / 2);

        // Whichever way it runs most, so that a metre of scatter cannot reverse a line that runs due north or due east.
        (sin, cos) = -sin > 1.1 * cos ? (-sin, -cos) : (sin, cos);
        double start = u.Zip(v, (a, b) => (cos * a) + (sin * b)).Min();
        (east, north) = (x.Average() + (start * cos), y.Average() + (start * sin));
    }

    /// <summary>The direction in which distances grow, in degrees east of north.</summary>
    public double Azimuth => double.RadiansToDegrees(Math.Atan2(cos, sin));

    /// <summary>
    /// The distance of each place along the line, to a micrometre, which is more than rounding leaves of map coordinates.
    /// </summary>
    public double[] Distances(double[] x, double[] y) =>
        [.. x.Zip(y, (a, b) => Math.Round((cos * (a - east)) + (sin * (b - north)), 6) + 0)];

    /// <summary>Says what projecting the places of a file does to them.</summary>
    public string Describe(FileInfo file, double[] x, double[] y)
    {
        double offset = Offsets(x, y).Max(Math.Abs), azimuth = (Math.Round(Azimuth, 1) + 360) % 360;
        return Invariant(
            $"The places in {file.Name} were projected on a line of azimuth {azimuth:F1}°, with distance 0 at E {east:F1}, N {north:F1}. ")
            + Invariant($"The greatest offset from it is {offset:F1} m.")
            + (offset > FarOffset * Distances(eastings, northings).Max()
                ? " That is far for a profile: split the line, or use a 3D problem."
                : "");
    }

    // Each stretch along a map holds nearly its whole breadth, while a stretch of a line, even of a bent one, holds little of it.
    public bool CoversArea()
    {
        double[] along = SurveyColumns.Centred([.. eastings.Zip(northings, (a, b) => (cos * a) + (sin * b))]);
        double[] across = Offsets(eastings, northings);
        Array.Sort(along, across);
        double squares = Vectors.Dot(across, across), breadth = Math.Sqrt(squares / along.Length);
        return breadth > NarrowestMap * Math.Sqrt((Vectors.Dot(along, along) + squares) / along.Length)
            && across.Chunk((int)Math.Ceiling(Math.Sqrt(along.Length))).Sum(stretch => stretch.Length * (stretch.Max() - stretch.Min()))
                > 1.5 * breadth * along.Length;
    }

    private double[] Offsets(double[] x, double[] y) => [.. x.Zip(y, (a, b) => (cos * (b - north)) - (sin * (a - east)))];
}
