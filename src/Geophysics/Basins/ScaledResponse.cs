using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A forward map times a factor, as of a basin whose contrast is so many times as strong.</summary>
internal sealed class ScaledResponse(INonlinearOperator forward, double factor) : INonlinearOperator
{
    public double[] Response(double[] model) => Vectors.Scaled(forward.Response(model), factor);

    public ILinearOperator JacobianAt(double[] model) => new Jacobian(forward.JacobianAt(model), factor);

    private sealed class Jacobian(ILinearOperator plain, double factor) : ILinearOperator
    {
        public int Rows => plain.Rows;

        public int Columns => plain.Columns;

        public bool HasEntries => plain.HasEntries;

        public void Apply(double[] model, double[] data)
        {
            plain.Apply(model, data);
            Vectors.Scale(data, factor);
        }

        public void ApplyTransposed(double[] data, double[] model) => plain.ApplyTransposed(Vectors.Scaled(data, factor), model);

        public void ApplyTransposed(double[] data, double[] model, int[] cells) =>
            plain.ApplyTransposed(Vectors.Scaled(data, factor), model, cells);

        public void CopyColumn(int column, Span<double> destination)
        {
            plain.CopyColumn(column, destination);
            Vectors.Scale(destination, factor);
        }
    }
}
