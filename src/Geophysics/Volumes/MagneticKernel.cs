using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>The anomalous field μ₀H of magnetized prisms, along the measured direction, in nT for 1 SI.</summary>
/// <remarks>It is F / 4π · dᵀUm for unit vectors d (measured) and m (of the magnetization).</remarks>
internal sealed class MagneticKernel(MagneticHeader field) : TensorKernel(
    [.. field.Measured.Select(direction => Weights(field, direction))])
{
    public MagneticHeader Field { get; } = field;

    public override Quantity DataQuantity => Quantities.MagneticAnomaly(Field);

    public override Quantity ModelQuantity => Quantities.Susceptibility;

    public override bool IsShiftInvariant { get; } = !field.Measured.Distinct().Skip(1).Any();

    internal override IEnumerable<KeyValuePair<string, string>> Facts => SurveyFacts.Of(Field);

    internal override (PrismKernel Kernel, double[] Weights)[] Parts =>
        [.. new Direction[] { new(0, 90), new(0, 0), new(-90, 0) }.Select((direction, axis) => (
            (PrismKernel)new MagneticKernel(Field with { Measured = [direction] }),
                Field.Measured.Select(each => each.ToVector()[axis]).ToArray()))];

    private static Func<int, int, double> Weights(MagneticHeader field, Direction measured)
    {
        double[] d = measured.ToVector(), m = (field.Magnetization ?? field.Inducing).ToVector();
        return (i, j) => field.Field / (4 * Math.PI) * d[i] * m[j];
    }
}
