using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The attraction of all the rock between sea level and the ground.</summary>
/// <remarks>
/// It is that of a plate up to the station, less what the ground's departures from that level take away. Those are summed over rings
/// and sectors as on Hammer's chart, only far finer.
/// </remarks>
/// <param name="ground">The elevation at any easting and northing.</param>
/// <param name="spacing">That of the points that it was drawn through.</param>
/// <param name="reach">How far apart the outermost of those lie.</param>
internal sealed class Relief(Func<double, double, double> ground, double spacing, double reach)
{
    private const int Sectors = 96, MostNodes = 2048, FewestNodes = 256;
    private const double Growth = 1.07, Farthest = 1e7;

    private static readonly (double Sin, double Cos)[] Bearings =
        [.. Enumerable.Range(0, 2 * Sectors).Select(step => double.SinCosPi((double)step / Sectors))];

    /// <summary>Endless along strike.</summary>
    public static Relief Along(Surface profile) => new((x, _) => profile.ElevationAt(x), profile.Length / profile.Count, profile.Length);

    /// <summary>Sampled on a fine grid for speed. Beyond its points the ground lies level, at the mean height of their rim.</summary>
    public static Relief Of(Terrain terrain)
    {
        Points points = terrain.Points;
        (double west, double south) = (points.X.Min(), points.Y.Min());
        (double width, double length) = (Math.Max(points.X.Max() - west, 1), Math.Max(points.Y.Max() - south, 1));
        double spacing = Math.Sqrt(width * length / points.Count);
        int Steps(double side) => (int)Math.Clamp(2 * side / spacing, FewestNodes, MostNodes);
        (int columns, int rows) = (Steps(width), Steps(length));
        double[][] heights = new double[rows + 1][];
        Threads.Each(rows + 1, 1000.0 * columns * rows, row => heights[row] = [.. Enumerable.Range(0, columns + 1)
            .Select(column => terrain.ElevationAt(west + (width * column / columns), south + (length * row / rows)))]);
        double rim = heights[0].Concat(heights[^1]).Concat(heights.SelectMany(row => new[] { row[0], row[^1] })).Average();
        (double perEast, double perNorth) = (columns / width, rows / length);
        double At(double x, double y)
        {
            (double u, double v) = ((x - west) * perEast, (y - south) * perNorth);
            if (u < 0 || v < 0 || u >= columns || v >= rows)
            {
                return rim;
            }

            (int i, int j) = ((int)u, (int)v);
            double below = double.Lerp(heights[j][i], heights[j][i + 1], u - i);
            return double.Lerp(below, double.Lerp(heights[j + 1][i], heights[j + 1][i + 1], u - i), v - j);
        }

        return new(At, spacing, double.Hypot(width, length));
    }

    /// <summary>For each station, the thickness of the plate that pulls as hard.</summary>
    /// <remarks>
    /// A station's own height is known better than the topography knows it, and each metre between them is a tenth of a milligal. So the
    /// ground nearby is drawn to its stated clearance, or to the station itself in a survey that the topography often buries.
    /// </remarks>
    public double[] AsPlates(Points stations, double[]? clearances)
    {
        double[] gaps = [.. stations.Z.Select((z, i) => z - ground(stations.X[i], stations.Y[i]))], plates = new double[stations.Count];
        clearances ??= 10 * gaps.Count(gap => gap < 0) >= gaps.Length ? new double[gaps.Length] : gaps;
        Threads.Each(stations.Count, 1e6 * stations.Count, i =>
            plates[i] = AsPlate(stations.X[i], stations.Y[i], stations.Z[i], lift: gaps[i] - clearances[i]));
        return plates;
    }

    private double AsPlate(double x, double y, double z, double lift)
    {
        // The pull of a level ring from a radius outwards, as thick as the ground is far from the station's level.
        static double Beyond(double radius, double thickness) => Math.Sqrt((radius * radius) + (thickness * thickness)) - radius;

        // Very near and very far, the ground has no detail, and each ring may be twice the last.
        double lost = 0, inner = 0;
        for (int ring = 0; inner < Farthest; ring++)
        {
            double outer = ring == 0 ? spacing / 500 : inner * (inner < spacing / 20 || inner > reach ? 2 : Growth);
            double middle = Math.Sqrt(inner * outer), level = z - (lift * Math.Max(0, 1 - (middle / spacing)));
            for (int step = ring % 2; step < Bearings.Length; step += 2)
            {
                double gap = level - ground(x + (middle * Bearings[step].Sin), y + (middle * Bearings[step].Cos));
                lost += Beyond(inner, gap) - Beyond(outer, gap);
            }

            inner = outer;
        }

        return z - (lost / Sectors);
    }
}
