using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The field of cells that are magnetized in one direction in each of a few regions. The directions are its parameters.</summary>
/// <param name="basis">The field of each component of the magnetization.</param>
/// <param name="regionOf">The region of each cell.</param>
/// <param name="bearings">The direction in each region.</param>
internal sealed class DirectedOperator(MagnetizationBasis basis, int[] regionOf, Bearing[] bearings) : ITunableOperator
{
    /// <summary>For each component, its share of each cell's value.</summary>
    private readonly double[][] shares =
        [.. basis.Operators.Select((_, axis) => Array.ConvertAll(regionOf, region => bearings[region].Vector[axis]))];

    public MagnetizationBasis Basis => basis;

    public int[] RegionOf => regionOf;

    public Bearing[] Bearings => bearings;

    public int Rows => basis.Operators[0].Rows;

    public int Columns => regionOf.Length;

    public bool HasEntries => basis.Operators[0].HasEntries;

    public void Apply(double[] model, double[] data)
    {
        Array.Clear(data);
        double[] term = new double[Rows], component = basis.Scratch;
        foreach ((ILinearOperator g, double[] share) in basis.Operators.Zip(shares))
        {
            model.CopyTo(component, 0);
            Vectors.Scale(component, share);
            g.Apply(component, term);
            Vectors.AddScaled(data, 1, term);
        }
    }

    public void ApplyTransposed(double[] data, double[] model) => Pull(model, (g, term) => g.ApplyTransposed(data, term));

    public void ApplyTransposed(double[] data, double[] model, int[] cells) =>
        Pull(model, (g, term) => g.ApplyTransposed(data, term, cells));

    public void CopyColumn(int column, Span<double> destination)
    {
        destination.Clear();
        double[] term = new double[Rows];
        foreach ((ILinearOperator g, double[] share) in basis.Operators.Zip(shares))
        {
            g.CopyColumn(column, term);
            Vectors.AddScaled(destination, share[column], term);
        }
    }

    public Slope[] Slopes(double[] model) => [.. bearings.SelectMany((bearing, region) =>
        bearing.SlopesOf(basis.FieldsOf([.. model.Select((value, cell) => regionOf[cell] == region ? value : 0)])))];

    public ITunableOperator Tuned(double[] steps, bool staysFree) =>
        new DirectedOperator(basis, regionOf, [.. bearings.Zip(steps.Chunk(basis.Axes.Length - 1), (bearing, own) => bearing.Turned(own))]);

    private void Pull(double[] model, Action<ILinearOperator, double[]> transposed)
    {
        Array.Clear(model);
        double[] term = basis.Scratch;
        foreach ((ILinearOperator g, double[] share) in basis.Operators.Zip(shares))
        {
            transposed(g, term);
            Vectors.Scale(term, share);
            Vectors.AddScaled(model, 1, term);
        }
    }
}
