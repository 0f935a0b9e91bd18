using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>A model on the lattice, into which geological events put their rock, each over the last.</summary>
/// <remarks>A boundary is blurred over the size of a cell, which stands for the share of the cell that lies on each side.</remarks>
/// <param name="lattice">The cells.</param>
/// <param name="unit">The length that counts as 1 here.</param>
internal sealed class Rocks(SurveyLattice lattice, double unit)
{
    private readonly int columns = lattice.Shape.WholeColumns, layers = lattice.Shape.Layers;
    private readonly Mesh mesh = lattice.Mesh;

    public float[] Values { get; } = new float[lattice.Mesh.Count];

    /// <summary>A function of place at every column.</summary>
    public double[] InPlan(Func<double, double, double> surface) =>
        [.. Enumerable.Range(0, columns).Select(column => surface(mesh.Centre(column, 0) / unit, mesh.Centre(column, 1) / unit))];

    public double GroundAt(double x, double y) => lattice.Ground[lattice.Shape.CellOf(lattice.CoreColumnAt(x * unit, y * unit))] / unit;

    /// <summary>Each cell's value of a function of its column and its elevation.</summary>
    public float[] InSpace(Func<int, double, double> field)
    {
        var values = new float[mesh.Count];
        for (int layer = 0; layer < layers; layer++)
        {
            double z = mesh.Axes[2].Centre(layer) / unit;
            for (int column = 0; column < columns; column++)
            {
                values[(layer * columns) + column] = (float)field(column, z);
            }
        }

        return values;
    }

    /// <summary>Fills the cells in which a coordinate lies between two values.</summary>
    /// <param name="coordinate">Each cell's.</param>
    /// <param name="from">The least, which may be infinite.</param>
    /// <param name="to">The greatest.</param>
    /// <param name="value">The rock.</param>
    /// <param name="isSteep">Whether the coordinate runs across the columns, and not down them.</param>
    public void FillBetween(float[] coordinate, double from, double to, double value, bool isSteep)
    {
        double[] widths = [.. Enumerable.Range(0, columns).Select(WidthOf)];
        for (int layer = 0, cell = 0; layer < layers; layer++)
        {
            double thickness = mesh.Axes[2].Width(layer) / unit;
            for (int column = 0; column < columns; column++, cell++)
            {
                double size = isSteep ? widths[column] : thickness;
                Fill(cell, Share((to - coordinate[cell]) / size) - Share((from - coordinate[cell]) / size), value);
            }
        }
    }

    /// <summary>Fills a body about its centre.</summary>
    public void FillAround((double X, double Y, double Z) centre, Body body, double value)
    {
        for (int column = 0; column < columns; column++)
        {
            double x = (mesh.Centre(column, 0) / unit) - centre.X, y = (mesh.Centre(column, 1) / unit) - centre.Y;
            for (int layer = 0; layer < layers && (x * x) + (y * y) < body.Reach * body.Reach; layer++)
            {
                double z = (mesh.Axes[2].Centre(layer) / unit) - centre.Z;
                Fill((layer * columns) + column, body.ShareAt(x, y, z, (WidthOf(column), mesh.Axes[2].Width(layer) / unit)), value);
            }
        }
    }

    /// <summary>The share of a cell that lies within a boundary, when its centre is so many cells inside.</summary>
    public static double Share(double inside) => Math.Clamp(0.5 + inside, 0, 1);

    private double WidthOf(int column) => Math.Max(mesh.Width(column, 0), lattice.Shape.IsSection ? 0 : mesh.Width(column, 1)) / unit;

    private void Fill(int cell, double share, double value) => Values[cell] += (float)(share * (value - Values[cell]));
}
