namespace Chi2Plugins.Problems;

/// <summary>The whole line through two points.</summary>
internal sealed record Ray((double X, double Y) From, (double X, double Y) To)
{
    /// <summary>Its length within each unit cell that it crosses, in a square image stacked by columns.</summary>
    public List<(int Cell, double Length)> Trace(int side)
    {
        double distance = double.Hypot(To.X - From.X, To.Y - From.Y), dx = (To.X - From.X) / distance, dy = (To.Y - From.Y) / distance;
        var crossings = new double[2 * (side + 1)];
        for (int edge = 0; edge <= side; edge++)
        {
            (crossings[edge], crossings[side + 1 + edge]) = ((edge - From.X) / dx, (edge - From.Y) / dy);
        }

        Array.Sort(crossings);
        List<(int Cell, double Length)> path = new(crossings.Length);
        for (int i = 1; i < crossings.Length; i++)
        {
            double middle = (crossings[i - 1] + crossings[i]) / 2, x = From.X + (middle * dx), y = From.Y + (middle * dy);
            if (x > 0 && x < side && y > 0 && y < side)
            {
                path.Add((((int)x * side) + (int)y, crossings[i] - crossings[i - 1]));
            }
        }

        return path;
    }
}
