using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A <see cref="DirectedOperator"/> of one region, built for its direction so that a product costs one and not three.</summary>
internal sealed class OneDirectionOperator(MagnetizationBasis basis, Bearing bearing) : ITunableOperator
{
    /// <summary>A turn of up to a degree changes the field as its slopes say, to one part in 6,000.</summary>
    private const double SlightTurn = Math.PI / 180;

    private readonly ILinearOperator g = basis.Along(bearing);

    public int Rows => g.Rows;

    public int Columns => g.Columns;

    public bool HasEntries => g.HasEntries;

    public void Apply(double[] model, double[] data) => g.Apply(model, data);

    public void ApplyTransposed(double[] data, double[] model) => g.ApplyTransposed(data, model);

    public void ApplyTransposed(double[] data, double[] model, int[] cells) => g.ApplyTransposed(data, model, cells);

    public void CopyColumn(int column, Span<double> destination) => g.CopyColumn(column, destination);

    public Slope[] Slopes(double[] model) => [.. bearing.SlopesOf(basis.FieldsOf(model))];

    public ITunableOperator Tuned(double[] steps, bool staysFree) =>
        !staysFree ? new DirectedOperator(basis, new int[Columns], [bearing.Turned(steps)])
        : Vectors.Norm(steps) > SlightTurn ? new OneDirectionOperator(basis, bearing.Turned(steps))
        : this;
}
