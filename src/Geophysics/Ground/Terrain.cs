using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A surface through scattered points.</summary>
/// <param name="points">The points.</param>
/// <param name="isTriangulated">
/// Whether it is made of Delaunay triangles, as befits points of the ground. Otherwise, and beyond the outermost points, it is the
/// modified Shepard mean of the nearest, which stays continuous where stations lie over each other.
/// </param>
internal sealed class Terrain(Points points, bool isTriangulated = false)
{
    private const int Neighbours = 9;

    // Of points equally near, the lowest comes first, so that their order in the file makes no difference.
    private readonly Lazy<NearestPoints> plan = new(() => new([points.X, points.Y], tieBreakers: [points.Z, points.X, points.Y]));
    private readonly double west = points.X.Min(), east = points.X.Max(), south = points.Y.Min(), north = points.Y.Max();
    private readonly Triangulation? triangles = isTriangulated ? new Triangulation(points) : null;
    private readonly bool isLevel = points.Z.Min() == points.Z.Max();

    public Points Points => points;

    /// <summary>What was read to make it, if it is a file's.</summary>
    public KeyValuePair<string, string>[] Facts { get; init; } = [];

    public bool Covers(double x, double y) => x >= west && x <= east && y >= south && y <= north;

    public double ElevationAt(double x, double y)
    {
        if (isLevel)
        {
            return points.Z[0];
        }

        Span<(double Square, int Point)> nearest = stackalloc (double, int)[Neighbours];
        plan.Value.Find([x, y], nearest);
        return (nearest[0].Square > 0 ? triangles?.ElevationAt(x, y, nearest, plan.Value) : null) ?? ShepardMean(nearest);
    }

    private double ShepardMean(ReadOnlySpan<(double Square, int Point)> nearest)
    {
        double reach = Math.Sqrt(nearest[^1].Square), closest = points.Z[nearest[0].Point], sum = 0, total = 0;
        foreach ((double square, int point) in nearest)
        {
            double closeness = (1 / Math.Sqrt(square)) - (1 / reach);
            (sum, total) = (sum + (closeness * closeness * (points.Z[point] - closest)), total + (closeness * closeness));
        }

        return closest + (total is > 0 and < double.PositiveInfinity ? sum / total : 0);
    }
}
