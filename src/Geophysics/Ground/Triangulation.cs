using Chi2Plugins.Numerics;
using Corners = (int A, int B, int C);
using Weights = (double A, double B, double C);

namespace Chi2Plugins.Geophysics;

/// <summary>Interpolates in the Delaunay triangle that holds a place.</summary>
/// <remarks>
/// A mesh asks about a few thousand places, and a model of the ground may have millions of points, so only the wanted triangles are
/// found. From any triangle around the place, a point within its circumcircle replaces a corner until there is none (Chang and others
/// 2020). Each exchange is a step of the simplex method.
/// </remarks>
internal sealed class Triangulation(Points points)
{
    private const double Rounding = 1e-9;
    private const int MostExchanges = 200;

    private readonly int[] hull = ConvexHull(points);

    /// <summary>The elevation at a place; null beyond the outermost points.</summary>
    /// <param name="x">Its easting.</param>
    /// <param name="y">Its northing.</param>
    /// <param name="near">The points nearest to it, which are tried first.</param>
    /// <param name="plan">The same points, for searches.</param>
    public double? ElevationAt(double x, double y, ReadOnlySpan<(double Square, int Point)> near, NearestPoints plan)
    {
        if (Around(x, y) is not Corners triangle)
        {
            return null;
        }

        Span<(double Square, int Point)> central = stackalloc (double, int)[1];
        for (int exchanges = 0; exchanges < MostExchanges; exchanges++)
        {
            Corners before = triangle;
            foreach ((_, int point) in near)
            {
                triangle = Admit(triangle, point, x, y);
            }

            if (triangle == before)
            {
                (double east, double north) = Circumcentre(triangle);
                plan.Find([east, north], central);
                triangle = Admit(triangle, central[0].Point, x, y);
            }

            if (triangle == before)
            {
                break;
            }
        }

        Weights weights = WeightsIn(triangle, x, y);
        return (weights.A * points.Z[triangle.A]) + (weights.B * points.Z[triangle.B]) + (weights.C * points.Z[triangle.C]);
    }

    /// <summary>The outermost points, anticlockwise, by Andrew's monotone chain.</summary>
    private static int[] ConvexHull(Points points)
    {
        int[] order = [.. Enumerable.Range(0, points.Count).OrderBy(i => points.X[i]).ThenBy(i => points.Y[i]).ThenBy(i => points.Z[i])];
        order = [.. order.Where((i, rank) =>
            rank == 0 || points.X[i] != points.X[order[rank - 1]] || points.Y[i] != points.Y[order[rank - 1]])];
        return [.. Side(order), .. Side(order.Reverse())];

        IEnumerable<int> Side(IEnumerable<int> along)
        {
            List<int> chain = [];
            foreach (int point in along)
            {
                while (chain.Count >= 2 && !TurnsLeft(chain[^2], chain[^1], point))
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain.SkipLast(1);
        }

        bool TurnsLeft(int a, int b, int c) =>
            Area(points, b, c, points.X[a], points.Y[a]) > Rounding * Square(points, c, points.X[a], points.Y[a]);
    }

    /// <summary>Twice the signed area of the triangle of a place and two points.</summary>
    private static double Area(Points points, int a, int b, double x, double y) =>
        ((points.X[a] - x) * (points.Y[b] - y)) - ((points.Y[a] - y) * (points.X[b] - x));

    private static double Square(Points points, int point, double x, double y) =>
        ((points.X[point] - x) * (points.X[point] - x)) + ((points.Y[point] - y) * (points.Y[point] - y));

    /// <summary>The triangle that holds a place in the fan from the hull's first point. Bisection finds it, but for rounding.</summary>
    private Corners? Around(double x, double y)
    {
        (int low, int high) = (1, hull.Length - 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = Area(points, hull[0], hull[middle], x, y) > 0 ? (middle, high) : (low, middle);
        }

        for (int i = Math.Max(2, low); i < Math.Min(hull.Length, high + 2); i++)
        {
            if (WeightsIn((hull[0], hull[i - 1], hull[i]), x, y) is ( >= -Rounding, >= -Rounding, >= -Rounding))
            {
                return (hull[0], hull[i - 1], hull[i]);
            }
        }

        return null;
    }

    /// <summary>If a point lies within the circumcircle, the triangle with it as a corner that still holds the place.</summary>
    private Corners Admit(Corners triangle, int point, double x, double y)
    {
        (int a, int b, int c) = triangle;
        (double east, double north) = (points.X[point], points.Y[point]);
        Weights own = WeightsIn(triangle, east, north), place = WeightsIn(triangle, x, y);
        (double p, double q, double r) =
            (own.A * Square(points, a, east, north), own.B * Square(points, b, east, north), own.C * Square(points, c, east, north));
        if (p + q + r <= Rounding * (Math.Abs(p) + Math.Abs(q) + Math.Abs(r)))
        {
            return triangle;
        }

        static double Room(double weight, double rate) => rate > Rounding ? weight / rate : double.PositiveInfinity;
        (double first, double second, double third) = (Room(place.A, own.A), Room(place.B, own.B), Room(place.C, own.C));
        return first <= Math.Min(second, third) ? (point, b, c) : second <= third ? (a, point, c) : (a, b, point);
    }

    private Weights WeightsIn(Corners triangle, double x, double y)
    {
        (double a, double b, double c) =
            (Area(points, triangle.B, triangle.C, x, y), Area(points, triangle.C, triangle.A, x, y),
                Area(points, triangle.A, triangle.B, x, y));
        return (a / (a + b + c), b / (a + b + c), c / (a + b + c));
    }

    private (double X, double Y) Circumcentre(Corners triangle)
    {
        (double x, double y) = (points.X[triangle.A], points.Y[triangle.A]);
        (double b, double c) = (Square(points, triangle.B, x, y), Square(points, triangle.C, x, y));
        double divisor = 2 * Area(points, triangle.B, triangle.C, x, y);
        return (
            x + ((((points.Y[triangle.C] - y) * b) - ((points.Y[triangle.B] - y) * c)) / divisor),
            y + ((((points.X[triangle.B] - x) * c) - ((points.X[triangle.C] - x) * b)) / divisor));
    }
}
