using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Every cell's response, rounded to single precision: far finer than any survey, in half the memory and time.</summary>
internal sealed class SingleOperator : ILinearOperator
{
    private readonly SingleMatrix matrix;

    public SingleOperator(PrismKernel kernel, Mesh mesh, Points stations, CancellationToken cancellation)
    {
        matrix = new SingleMatrix(stations.Count, mesh.Count);
        kernel.Sweep(mesh, stations, matrix.Write, cancellation);
    }

    public int Rows => matrix.Rows;

    public int Columns => matrix.Columns;

    public bool HasEntries => true;

    public void Apply(double[] model, double[] data) => matrix.Multiply(model, data);

    public void ApplyTransposed(double[] data, double[] model) => matrix.MultiplyTransposed(data, model);

    public void ApplyTransposed(double[] data, double[] model, int[] cells) => matrix.MultiplyTransposed(data, model, cells);

    public void CopyColumn(int column, Span<double> destination) => matrix.CopyColumn(column, destination);
}
