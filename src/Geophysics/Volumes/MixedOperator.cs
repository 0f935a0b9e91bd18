namespace Chi2Plugins.Geophysics;

/// <summary>A sum of operators with a weight for each station, as when each measures a component of its own.</summary>
internal sealed class MixedOperator((ILinearOperator Operator, double[] Weights)[] parts) : ILinearOperator
{
    public int Rows => parts[0].Operator.Rows;

    public int Columns => parts[0].Operator.Columns;

    public void Apply(double[] model, double[] data)
    {
        Array.Clear(data);
        double[] term = new double[Rows];
        foreach ((ILinearOperator part, double[] weights) in parts)
        {
            part.Apply(model, term);
            Numerics.Vectors.Scale(term, weights);
            Numerics.Vectors.AddScaled(data, 1, term);
        }
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        Array.Clear(model);
        double[] term = new double[Columns];
        foreach ((ILinearOperator part, double[] weights) in parts)
        {
            part.ApplyTransposed([.. data.Zip(weights, (datum, weight) => datum * weight)], term);
            Numerics.Vectors.AddScaled(model, 1, term);
        }
    }
}
