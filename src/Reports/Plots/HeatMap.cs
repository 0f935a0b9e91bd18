namespace Chi2Plugins.Reports.Plots;

/// <summary>Values on a plane of cells, even or not, as a bitmap that is fine enough to keep the cells' edges sharp in print.</summary>
internal static class HeatMap
{
    private const double PixelsPerUnit = 3;

    /// <summary>Fills a panel with one value for each cell of a mesh with two axes.</summary>
    public static void Paint(this Panel panel, Mesh mesh, double[] values, ColourScale colours) =>
        panel.Paint(mesh.Axes[0], mesh.Axes[1], (i, j) => mesh.CellAt(i, j) is >= 0 and var cell ? values[cell] : double.NaN, colours);

    /// <summary>Fills a panel, whose scales say which part of the plane is seen.</summary>
    /// <param name="panel">The panel to fill.</param>
    /// <param name="across">The cells' edges along the horizontal scale.</param>
    /// <param name="upward">Their edges along the vertical scale.</param>
    /// <param name="value">The value at a position on each axis; NaN leaves the cell blank.</param>
    /// <param name="colours">The colour of each value.</param>
    public static void Paint(this Panel panel, Axis across, Axis upward, Func<int, int, double> value, ColourScale colours)
    {
        int[] columns = Positions(across, panel.X.ValueAt, panel.Frame.Width);
        int[] layers = Positions(upward, share => panel.Y.ValueAt(1 - share), panel.Frame.Height);
        byte[][] rows = new byte[layers.Length][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row > 0 && layers[row] == layers[row - 1] ? rows[row - 1] : Row(layers[row]);
        }

        panel.Backdrop = Png.Encode(rows, ColourScale.Palette);

        byte[] Row(int layer)
        {
            byte[] pixels = new byte[columns.Length];
            for (int i = 0; i < pixels.Length && layer >= 0; i++)
            {
                pixels[i] = columns[i] < 0 ? ColourScale.Blank
                    : i > 0 && columns[i] == columns[i - 1] ? pixels[i - 1]
                    : colours.Index(value(columns[i], layer));
            }

            return pixels;
        }
    }

    private static int[] Positions(Axis axis, Func<double, double> coordinateAt, double length)
    {
        int[] positions = new int[(int)Math.Ceiling(length * PixelsPerUnit)];
        for (int pixel = 0; pixel < positions.Length; pixel++)
        {
            positions[pixel] = axis.Locate(coordinateAt((pixel + 0.5) / positions.Length));
        }

        return positions;
    }
}
