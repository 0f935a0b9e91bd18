using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>A model on the lattice, into which geological events put their rock, each over the last.</summary>
/// <remarks>A boundary is blurred over the size of a cell, which stands for the share of the cell that lies on each side.</remarks>
internal sealed class Rocks(SurveyLattice lattice)
{
    private static readonly int Columns = SurveyLattice.WholeSide * SurveyLattice.WholeSide;

    private readonly Mesh mesh = lattice.Mesh;

    public float[] Values { get; } = new float[lattice.Mesh.Count];

    /// <summary>A function of place at every column.</summary>
    public double[] InPlan(Func<double, double, double> surface) =>
        [.. Enumerable.Range(0, Columns).Select(column => surface(mesh.Centre(column, 0), mesh.Centre(column, 1)))];

    public double GroundAt(double x, double y) => lattice.Ground[SurveyLattice.CellOf(lattice.CoreColumnAt(x, y))];

    /// <summary>Each cell's value of a function of its column and its elevation.</summary>
    public float[] InSpace(Func<int, double, double> field)
    {
        var values = new float[mesh.Count];
        for (int layer = 0; layer < SurveyLattice.Layers; layer++)
        {
            double z = mesh.Axes[2].Centre(layer);
            for (int column = 0; column < Columns; column++)
            {
                values[(layer * Columns) + column] = (float)field(column, z);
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
        double[] widths = [.. Enumerable.Range(0, Columns).Select(column => Math.Max(mesh.Width(column, 0), mesh.Width(column, 1)))];
        for (int layer = 0, cell = 0; layer < SurveyLattice.Layers; layer++)
        {
            double thickness = mesh.Axes[2].Width(layer);
            for (int column = 0; column < Columns; column++, cell++)
            {
                double size = isSteep ? widths[column] : thickness;
                Fill(cell, Share((to - coordinate[cell]) / size) - Share((from - coordinate[cell]) / size), value);
            }
        }
    }

    /// <summary>
    /// Fills a body, given the share that it has of the cell at any offset from its centre, which is none beyond its reach.
    /// </summary>
    public void FillAround((double X, double Y, double Z) centre, double reach, Func<double, double, double, double> share, double value)
    {
        for (int column = 0; column < Columns; column++)
        {
            double x = mesh.Centre(column, 0) - centre.X, y = mesh.Centre(column, 1) - centre.Y;
            for (int layer = 0; (x * x) + (y * y) < reach * reach && layer < SurveyLattice.Layers; layer++)
            {
                Fill((layer * Columns) + column, share(x, y, mesh.Axes[2].Centre(layer) - centre.Z), value);
            }
        }
    }

    /// <summary>The share of a cell that lies within a boundary, when its centre is so many cells inside.</summary>
    public static double Share(double inside) => Math.Clamp(0.5 + inside, 0, 1);

    private void Fill(int cell, double share, double value) => Values[cell] += (float)(share * (value - Values[cell]));
}
