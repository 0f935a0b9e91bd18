namespace Chi2Plugins.Reports.Plots;

/// <summary>Contour lines through the centres of a plane of cells, by marching squares.</summary>
internal static class Contours
{
    private static readonly (int I, int J)[] Corners = [(0, 0), (1, 0), (1, 1), (0, 1)];

    /// <summary>Two or more round levels, evenly spaced within the range of some values.</summary>
    public static double[] Levels(double[] values) => [.. Scale.Around("", values, margin: 0).Ticks(8)];

    /// <summary>Draws and labels the contours at some levels. That of zero would only outline where there is nothing.</summary>
    public static void DrawContours(this Panel panel, Mesh mesh, double[] values, double[] levels)
    {
        foreach ((int index, double level) in levels.Where(level => level != 0).Index())
        {
            (double[] x, double[] y) = At(mesh, values, level);
            panel.Line(x, y, Panel.Ink, thickness: 0.7);
            if (x.Length > 0)
            {
                // Each label lies in another direction, so that those of close contours do not collide.
                (double north, double east) = Math.SinCos(2.4 * index);
                int place = Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i])).MaxBy(i => (east * x[i]) + (north * y[i]));
                panel.Label(x[place], y[place], Numbers.Format(level), default);
            }
        }
    }

    /// <summary>The segments at one level, as pairs of points with a NaN after each.</summary>
    private static (double[] X, double[] Y) At(Mesh mesh, double[] values, double level)
    {
        List<double> x = [], y = [];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            int[] square =
                Array.ConvertAll(Corners, corner => mesh.CellAt(mesh.Position(cell, 0) + corner.I, mesh.Position(cell, 1) + corner.J));
            for (int side = 0, crossings = 0; side < 4 && !square.Contains(-1); side++)
            {
                (int from, int to) = (square[side], square[(side + 1) % 4]);
                if (values[from] < level != values[to] < level)
                {
                    double share = (level - values[from]) / (values[to] - values[from]);
                    double[] gap = ++crossings % 2 == 0 ? [double.NaN] : [];
                    x.AddRange([double.Lerp(mesh.Centre(from, 0), mesh.Centre(to, 0), share), .. gap]);
                    y.AddRange([double.Lerp(mesh.Centre(from, 1), mesh.Centre(to, 1), share), .. gap]);
                }
            }
        }

        return ([.. x], [.. y]);
    }
}
