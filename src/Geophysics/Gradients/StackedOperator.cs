namespace Chi2Plugins.Geophysics;

/// <summary>Operators of one size, one under another.</summary>
internal sealed class StackedOperator(ILinearOperator[] parts) : ILinearOperator
{
    private readonly int rowsEach = parts[0].Rows;

    public int Rows => parts.Length * rowsEach;

    public int Columns => parts[0].Columns;

    public bool HasEntries => parts.All(part => part.HasEntries);

    public void Apply(double[] model, double[] data)
    {
        double[] own = new double[rowsEach];
        foreach ((int index, ILinearOperator part) in parts.Index())
        {
            part.Apply(model, own);
            own.CopyTo(data, index * rowsEach);
        }
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        Array.Clear(model, 0, Columns);
        double[] term = new double[Columns];
        foreach ((int index, ILinearOperator part) in parts.Index())
        {
            part.ApplyTransposed(data[(index * rowsEach)..((index + 1) * rowsEach)], term);
            Numerics.Vectors.AddScaled(model, 1, term);
        }
    }

    public void CopyColumn(int column, Span<double> destination)
    {
        foreach ((int index, ILinearOperator part) in parts.Index())
        {
            part.CopyColumn(column, destination.Slice(index * rowsEach, rowsEach));
        }
    }
}
