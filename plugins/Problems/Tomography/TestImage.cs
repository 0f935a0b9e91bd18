namespace Chi2Plugins.Problems;

/// <summary>The image of Hansen's blur problem: two ellipses, a triangle and a cross, with the values 1 to 4.</summary>
internal static class TestImage
{
    /// <summary>The image, stacked by columns.</summary>
    public static double[] Draw(int side)
    {
        int Part(int parts) => (int)(((double)side / parts) + 0.5);
        (int half, int third, int sixth, int twelfth) = (Part(2), Part(3), Part(6), Part(12));

        double Value(int row, int column)
        {
            double Radius(double centreRow) =>
                Math.Pow((Math.Abs(row - centreRow) + 0.5) / sixth, 2) + Math.Pow((Math.Abs(column + 1.5 - (2 * third)) + 0.5) / third, 2);
            (int down, int across) = (row - third - twelfth, column - 1);
            (int rowOff, int columnOff) = (Math.Abs(row - half - twelfth - sixth), Math.Abs(column - half - sixth));
            return Math.Min(rowOff, columnOff) == 0 && Math.Max(rowOff, columnOff) <= sixth ? 4
                : Math.Min(down, across) >= 0 && Math.Max(down, across) < third ? (across >= down ? 3 : 0)
                : Radius((2 * sixth) - 0.5) < 0.6 ? 2
                : Radius(sixth + 1.5) < 1 ? 1
                : 0;
        }

        return [.. Enumerable.Range(0, side * side).Select(cell => Value(cell % side, cell / side))];
    }
}
