using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// The fields of cells that are magnetized along each of some axes: three in a volume, and two in a section. As an operator, it takes
/// the cells' components along each axis in turn.
/// </summary>
/// <param name="induced">The unit vector of induced magnetization, along the mesh's axes.</param>
/// <param name="directionOf">Gives the direction of such a vector.</param>
/// <param name="operatorFor">Gives the operator of cells that are all magnetized in a direction.</param>
/// <param name="first">That for induced magnetization, if it is at hand.</param>
internal sealed class MagnetizationBasis(
    double[] induced, Func<double[], Direction> directionOf, Func<Direction, ILinearOperator> operatorFor, ILinearOperator? first)
    : ILinearOperator
{
    [ThreadStatic]
    private static double[]? scratch;

    /// <summary>Unit vectors along the mesh's axes, at right angles. The first is that of induced magnetization.</summary>
    public double[][] Axes { get; } = [induced, .. new Bearing(induced).Across()];

    /// <summary>The field for each. They are built at their first use.</summary>
    public ILinearOperator[] Operators =>
        field ??= [.. Axes.Select((axis, k) => (k == 0 ? first : null) ?? operatorFor(directionOf(axis)))];

    public Bearing Induced => new([1, .. new double[Axes.Length - 1]]);

    public int Rows => Operators[0].Rows;

    public int Columns => Axes.Length * Cells;

    public bool HasEntries => Operators[0].HasEntries;

    /// <summary>The calling thread's room for one component.</summary>
    public double[] Scratch => scratch?.Length == Cells ? scratch : scratch = new double[Cells];

    private int Cells => Operators[0].Columns;

    public Direction DirectionOf(double[] vector) => directionOf(Bearing.Mix(Axes, vector));

    /// <summary>A basis on these axes for the data of some others, one after another.</summary>
    public MagnetizationBasis For(MagnetizationBasis[] others) =>
        new(Axes[0], directionOf, direction => new StackedOperator([.. others.Select(other => other.Towards(direction))]), first: null);

    /// <summary>A new operator, of cells that all have one bearing.</summary>
    public ILinearOperator Along(Bearing bearing) => operatorFor(DirectionOf(bearing.Vector));

    /// <summary>The field of one model, if it were magnetized along each axis.</summary>
    public double[][] FieldsOf(double[] model) => Array.ConvertAll(Operators, g =>
    {
        double[] field = new double[Rows];
        g.Apply(model, field);
        return field;
    });

    public void Apply(double[] model, double[] data)
    {
        Array.Clear(data);
        double[] term = new double[Rows], component = Scratch;
        foreach ((int axis, ILinearOperator g) in Operators.Index())
        {
            model.AsSpan(axis * Cells, Cells).CopyTo(component);
            g.Apply(component, term);
            Vectors.AddScaled(data, 1, term);
        }
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        double[] component = Scratch;
        foreach ((int axis, ILinearOperator g) in Operators.Index())
        {
            g.ApplyTransposed(data, component);
            component.CopyTo(model, axis * Cells);
        }
    }

    public void CopyColumn(int column, Span<double> destination) => Operators[column / Cells].CopyColumn(column % Cells, destination);

    private ILinearOperator Towards(Direction direction) => operatorFor(direction);
}
