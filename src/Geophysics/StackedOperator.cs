namespace Chi2Plugins.Geophysics;

/// <summary>Operators on the same cells, one under another.</summary>
internal sealed class StackedOperator(ILinearOperator[] parts) : ILinearOperator
{
    /// <summary>Where the rows of each lie.</summary>
    private readonly Range[] blocks =
        [.. parts.Select((_, k) => parts[..k].Sum(part => part.Rows)..parts[..(k + 1)].Sum(part => part.Rows))];

    public int Rows => blocks[^1].End.Value;

    public int Columns => parts[0].Columns;

    public bool HasEntries => parts.All(part => part.HasEntries);

    public void Apply(double[] model, double[] data)
    {
        foreach ((ILinearOperator part, Range block) in parts.Zip(blocks))
        {
            double[] own = new double[part.Rows];
            part.Apply(model, own);
            own.CopyTo(data.AsSpan(block));
        }
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        Array.Clear(model, 0, Columns);
        double[] term = new double[Columns];
        foreach ((ILinearOperator part, Range block) in parts.Zip(blocks))
        {
            part.ApplyTransposed(data[block], term);
            Numerics.Vectors.AddScaled(model, 1, term);
        }
    }

    public void CopyColumn(int column, Span<double> destination)
    {
        foreach ((ILinearOperator part, Range block) in parts.Zip(blocks))
        {
            part.CopyColumn(column, destination[block]);
        }
    }
}
