using System.Runtime.CompilerServices;

namespace Chi2Plugins.Problems;

/// <summary>The whole line through two points.</summary>
internal sealed record Ray((double X, double Y) From, (double X, double Y) To)
{
    /// <summary>Its length within each unit cell that it crosses, in a square image stacked by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<(int Cell, double Length)> Trace(int side)
    {
        double distance = double.Hypot(To.X - From.X, To.Y - From.Y), dx = (To.X - From.X) / distance, dy = (To.Y - From.Y) / distance;
        List<(int Cell, double Length)> path = new(2 * side);

        // The edges of each axis are crossed in order, so the next crossing is the nearer of two.
        double Crossing(int count, double start, double pace) => ((pace > 0 ? count : side - count) - start) / pace;
        double last = double.NegativeInfinity;
        for (int across = 0, down = 0; across <= side && down <= side;)
        {
            double column = Crossing(across, From.X, dx), row = Crossing(down, From.Y, dy), next = Math.Min(column, row);
            double middle = (last + next) / 2, x = From.X + (middle * dx), y = From.Y + (middle * dy);
            if (x > 0 && x < side && y > 0 && y < side)
            {
                path.Add((((int)x * side) + (int)y, next - last));
            }

            (last, across, down) = column < row ? (next, across + 1, down) : (next, across, down + 1);
        }

        return path;
    }
}
