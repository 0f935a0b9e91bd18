using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The anomalous flux density of prisms magnetized by induction, along the measured direction, in nT for 1 SI.</summary>
/// <remarks>
/// It is F / 4π · dᵀBm for unit vectors d (measured) and m (inducing). With a corner at (x, y, z) from the station, Bxy = ln(z + r) and
/// Bzz = atan(yz / xr) + atan(xz / yr), and so on by symmetry. The three arctangents add up to ±π/2, so two of them suffice.
/// </remarks>
internal sealed class MagneticKernel : PrismKernel
{
    // The weights of Bxx, Byy, Bzz, Bxy, Bxz and Byz at each station. The last is repeated, so that any station can begin a vector.
    private readonly double[][] weights;
    private readonly int lastStation;

    public MagneticKernel(MagneticHeader field)
    {
        double[] m = Array.ConvertAll(Unit(field.Inducing), part => part * field.Field / (4 * Math.PI));
        double[][] measured = [.. field.Measured.Concat(Enumerable.Repeat(field.Measured[^1], Vector<double>.Count)).Select(Unit)];
        (Field, lastStation) = (field, field.Measured.Count - 1);
        IsShiftInvariant = !field.Measured.Distinct().Skip(1).Any();
        weights = [Term(0, 0), Term(1, 1), Term(2, 2), Term(0, 1), Term(0, 2), Term(1, 2)];

        double[] Term(int i, int j) => Array.ConvertAll(measured, d => i == j ? d[i] * m[i] : (d[i] * m[j]) + (d[j] * m[i]));
    }

    public MagneticHeader Field { get; }

    public override Quantity DataQuantity =>
        new(Field.Measured.All(direction => direction == Field.Inducing) ? "Total-field anomaly" : "Magnetic anomaly", "nT");

    public override Quantity ModelQuantity => Quantities.Susceptibility;

    public override bool IsShiftInvariant { get; }

    public override bool IsSingularOnEdges => true;

    public override int Decay => 2;

    internal override IEnumerable<KeyValuePair<string, string>> Facts => SurveyFacts.Of(Field);

    internal override (PrismKernel Kernel, double[] Weights)[] Parts =>
        [.. new Direction[] { new(0, 90), new(0, 0), new(-90, 0) }.Select((direction, axis) => (
            (PrismKernel)new MagneticKernel(Field with { Measured = [direction] }),
                Field.Measured.Select(each => Unit(each)[axis]).ToArray()))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Vector<double> Corner(Vector<double> x, Vector<double> y, Vector<double> z, int station)
    {
        int s = Math.Min(station, lastStation);
        Vector<double> wxx = new(weights[0], s), wyy = new(weights[1], s), wzz = new(weights[2], s);
        Vector<double> wxy = new(weights[3], s), wxz = new(weights[4], s), wyz = new(weights[5], s);
        Vector<double> xx = x * x, yy = y * y, zz = z * z, r = Vector.SquareRoot(xx + yy + zz);
        Vector<double> diagonal = ((wzz - wxx) * VectorMath.Atan(y * z / (x * r)))
            + ((wzz - wyy) * VectorMath.Atan(x * z / (y * r)))
            + ((wxx + wyy) * Vector.CopySign(Vector.Create(Math.PI / 2), x * y * z));
        return diagonal + (wxy * LogOfSum(z, r, xx + yy)) + (wxz * LogOfSum(y, r, xx + zz)) + (wyz * LogOfSum(x, r, yy + zz));
    }

    // East, north and up.
    private static double[] Unit(Direction direction)
    {
        (double down, double level) = double.SinCosPi(direction.Inclination / 180);
        (double east, double north) = double.SinCosPi(direction.Declination / 180);
        return [level * east, level * north, -down];
    }
}
