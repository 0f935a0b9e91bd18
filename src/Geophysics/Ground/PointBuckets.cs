namespace Chi2Plugins.Geophysics;

/// <summary>Finds the points that lie nearest in plan to any place, through a grid of buckets.</summary>
internal sealed class PointBuckets
{
    private const int PointsPerBucket = 4;

    private readonly Points points;
    private readonly double west, south, east, north, side;
    private readonly int columns, rows;

    // Linked lists: the last point in each bucket, and the one before each point; −1 ends them.
    private readonly int[] last, previous;

    public PointBuckets(Points points)
    {
        this.points = points;
        (west, east, south, north) = (points.X.Min(), points.X.Max(), points.Y.Min(), points.Y.Max());
        double buckets = Math.Max(1, points.Count / PointsPerBucket), longer = Math.Max(east - west, north - south);
        side = longer > 0 ? Math.Max(Math.Sqrt((east - west) * (north - south) / buckets), longer / buckets) : 1;
        (columns, rows) = ((int)((east - west) / side) + 1, (int)((north - south) / side) + 1);
        (last, previous) = (new int[columns * rows], new int[points.Count]);
        Array.Fill(last, -1);
        for (int point = 0; point < points.Count; point++)
        {
            int bucket = (int)((points.X[point] - west) / side) + (columns * (int)((points.Y[point] - south) / side));
            (previous[point], last[bucket]) = (last[bucket], point);
        }
    }

    public bool Covers(double x, double y) => x >= west && x <= east && y >= south && y <= north;

    // Searches rings of buckets around the nearest place within the points' bounds, until no further ring can hold a nearer point.
    public void FindNearest(double x, double y, Span<(double Square, int Point)> nearest)
    {
        nearest.Fill((double.PositiveInfinity, 0));
        (double insideX, double insideY) = (Math.Clamp(x, west, east), Math.Clamp(y, south, north));
        (int column, int row) = ((int)((insideX - west) / side), (int)((insideY - south) / side));
        double outside = Square(x - insideX, y - insideY);
        int rings = Math.Max(columns, rows);
        for (int ring = 0; ring < rings && outside + Square(Math.Max(0, ring - 1) * side, 0) <= nearest[^1].Square; ring++)
        {
            for (int j = Math.Max(0, row - ring); j <= Math.Min(rows - 1, row + ring); j++)
            {
                // From far outside, most of a ring lies too far inland to matter.
                double across = Gap(y - south, j), room = nearest[^1].Square - Square(across, 0);
                for (int i = column - ring; i <= column + ring && room >= 0; i += Math.Abs(j - row) == ring ? 1 : 2 * ring)
                {
                    bool mayHold = i >= 0 && i < columns && Square(Gap(x - west, i), 0) <= room;
                    for (int point = mayHold ? last[i + (columns * j)] : -1; point >= 0; point = previous[point])
                    {
                        Insert(nearest, Square(points.X[point] - x, points.Y[point] - y), point);
                    }
                }
            }
        }
    }

    /// <summary>A little less than the distance along one axis from a place to a bucket.</summary>
    private double Gap(double place, int bucket) => Math.Max(0, Math.Abs(place - ((bucket + 0.5) * side)) - (0.501 * side));

    private static double Square(double x, double y) => (x * x) + (y * y);

    // Of points equally near, the lowest comes first, so that their order in the file makes no difference.
    private void Insert(Span<(double Square, int Point)> sorted, double square, int point)
    {
        for (int i = sorted.Length - 1; i >= 0 && Precedes(sorted[i]); i--)
        {
            sorted[i] = i > 0 && Precedes(sorted[i - 1]) ? sorted[i - 1] : (square, point);
        }

        bool Precedes((double Square, int Point) other) =>
            square < other.Square || (square == other.Square && points.Z[point] < points.Z[other.Point]);
    }
}
