using Chi2Plugins.Numerics;

namespace Chi2Plugins.Reports;

/// <summary>Where the strongest body of a model lies, as positions on the mesh's axes.</summary>
/// <param name="Column">Its centre from west to east.</param>
/// <param name="Row">Its centre from south to north.</param>
/// <param name="Layer">The layer of its centre.</param>
/// <param name="Top">Its highest layer.</param>
/// <param name="Bottom">Its lowest layer.</param>
internal sealed record Focus(int Column, int Row, int Layer, int Top, int Bottom)
{
    public static Focus On(Highlight body, Window window)
    {
        int Nearest(int axis, double place) => window.Positions(axis).MinBy(i => Math.Abs(window.Mesh.Axes[axis].Centre(i) - place));
        double inset = (body.Top - body.Base) / 20;
        return new Focus(
            Nearest(0, body.Centre[0]), Nearest(1, body.Centre[1]), Nearest(2, body.Centre[2]), Nearest(2, body.Top - inset),
            Nearest(2, body.Base + inset));
    }

    /// <summary>
    /// For a model that has no highlight. Averages each cell in view with its neighbours, so that no lone cell stands out. A body is
    /// then a connected set of cells of one sign that pass half the peak, and the strongest has the greatest sum of squares.
    /// </summary>
    public static Focus Strongest(Window window, double[] model)
    {
        int[] columns = window.Positions(0), rows = window.Positions(1), layers = window.Positions(2);

        // A border of empty cells spares the tests for an edge.
        int width = columns.Length + 2, area = width * (rows.Length + 2);
        int[] strides = [1, width, area];
        double[] field = new double[area * (layers.Length + 2)];
        bool[] open = new bool[field.Length];
        double background = Background(model);
        for (int k = 0; k < layers.Length; k++)
        {
            for (int j = 0; j < rows.Length; j++)
            {
                for (int i = 0, at = 1 + (width * (j + 1)) + (area * (k + 1)); i < columns.Length; i++, at++)
                {
                    int cell = window.Mesh.CellAt(columns[i], rows[j], layers[k]);
                    (field[at], open[at]) = cell < 0 ? (0, false) : (model[cell] - background, true);
                }
            }
        }

        Blur(field, strides);
        if (Heaviest(field, open, strides) is not [_, ..] cells)
        {
            return new Focus(columns[columns.Length / 2], rows[rows.Length / 2], layers[layers.Length / 2], layers[0], layers[^1]);
        }

        // The centroid of a curved body may lie outside it, so take the body's nearest cell.
        double x = 0, y = 0, z = 0, weight = Strength(cells, field);
        foreach (int at in cells)
        {
            double share = field[at] * field[at] / weight;
            (x, y, z) = (x + (share * (at % width)), y + (share * (at % area / width)), z + (share * (at / area)));
        }

        int centre = cells.MinBy(at => double.Hypot(double.Hypot((at % width) - x, (at % area / width) - y), (at / area) - z));
        return new Focus(
            columns[(centre % width) - 1], rows[(centre % area / width) - 1], LayerOf(centre), LayerOf(cells.Min()), LayerOf(cells.Max()));

        int LayerOf(int at) => layers[(at / area) - 1];
    }

    public Focus With(Cuts cuts, Window window) => this with
    {
        Column = cuts.Easting is double easting ? window.Mesh.Axes[0].Locate(easting) : Column,
        Row = cuts.Northing is double northing ? window.Mesh.Axes[1].Locate(northing) : Row,
    };

    /// <summary>The median of a sample, which is not zero in a model of whole densities.</summary>
    public static double Background(double[] model)
    {
        const int Most = 1001;
        double[] sample = new double[Math.Min(model.Length, Most)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = model[(long)i * model.Length / sample.Length];
        }

        return OrderStatistics.Median(sample);
    }

    private static void Blur(double[] field, int[] strides)
    {
        double[] before = new double[field.Length];
        foreach (int stride in strides)
        {
            field.CopyTo(before, 0);
            for (int at = stride; at < field.Length - stride; at++)
            {
                field[at] = (before[at - stride] + before[at] + before[at + stride]) / 3;
            }
        }
    }

    /// <summary>The cells of the strongest body; none if the model is even.</summary>
    private static List<int> Heaviest(double[] field, bool[] open, int[] strides)
    {
        double level = 0, greatest = 0;
        for (int at = 0; at < field.Length; at++)
        {
            level = open[at] ? Math.Max(level, Math.Abs(field[at]) / 2) : level;
        }

        List<int> heaviest = [];
        for (int seed = 0; seed < field.Length; seed++)
        {
            if (open[seed] && Math.Abs(field[seed]) > level && Grow(seed) is var cells && Strength(cells, field) is var strength
                && strength > greatest)
            {
                (heaviest, greatest) = (cells, strength);
            }
        }

        return heaviest;

        List<int> Grow(int seed)
        {
            List<int> cells = [seed];
            open[seed] = false;
            for (int next = 0; next < cells.Count; next++)
            {
                for (int side = 0; side < 6; side++)
                {
                    int at = cells[next] + (side < 3 ? strides[side] : -strides[side - 3]);
                    if (open[at] && Math.Sign(field[seed]) * field[at] > level)
                    {
                        open[at] = false;
                        cells.Add(at);
                    }
                }
            }

            return cells;
        }
    }

    private static double Strength(List<int> cells, double[] field) => cells.Sum(at => field[at] * field[at]);
}
