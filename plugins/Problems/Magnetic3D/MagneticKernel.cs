using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Problems;

/// <summary>The anomalous flux density of prisms magnetized by induction, along the measured direction, in nT for 1 SI.</summary>
/// <remarks>
/// It is F / 4π · dᵀBm for unit vectors d (measured) and m (inducing). With a corner at (x, y, z) from the station, Bxy = ln(z + r) and
/// Bzz = atan(yz / xr) + atan(xz / yr), and so on by symmetry. The three arctangents add up to ±π/2, so two of them suffice.
/// </remarks>
internal sealed class MagneticKernel : PrismKernel
{
    // The weights of Bxx, Byy, Bzz, Bxy, Bxz and Byz, for each block of stations or for all alike.
    private readonly double[][][] weights;

    public MagneticKernel(MagneticHeader field)
    {
        double[] m = Array.ConvertAll(Unit(field.Inducing), part => part * field.Field / (4 * Math.PI));
        double[][] measured = [.. field.Measured.Select(Unit)];
        IsShiftInvariant = !field.Measured.Distinct().Skip(1).Any();
        double[][] terms = [Term(0, 0), Term(1, 1), Term(2, 2), Term(0, 1), Term(0, 2), Term(1, 2)];
        weights = [.. Enumerable.Range(0, (measured.Length + Block - 1) / Block)
            .Select(block => Array.ConvertAll(terms, term => BlockOf(term, block * Block)))];

        double[] Term(int i, int j) => Array.ConvertAll(measured, d => i == j ? d[i] * m[i] : (d[i] * m[j]) + (d[j] * m[i]));
    }

    public override bool IsShiftInvariant { get; }

    public override bool IsSingularOnEdges => true;

    public override int Decay => 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EvaluateLine(
        ReadOnlySpan<double> eastings, double northing, double elevation, Points block, int first, Span<double> values)
    {
        double[][] w = weights[IsShiftInvariant ? 0 : first / Block];
        for (int s = 0; s < Block; s += Vector<double>.Count)
        {
            Vector<double> wxx = new(w[0], s), wyy = new(w[1], s), wzz = new(w[2], s), wxy = new(w[3], s), wxz = new(w[4], s);
            Vector<double> wyz = new(w[5], s);
            Vector<double> y = Offset(northing, block.Y, s), z = Offset(elevation, block.Z, s), yy = y * y, zz = z * z;
            for (int i = 0; i < eastings.Length; i++)
            {
                Vector<double> x = Offset(eastings[i], block.X, s), xx = x * x, r = Vector.SquareRoot(xx + yy + zz);
                Vector<double> diagonal = ((wzz - wxx) * VectorMath.Atan(y * z / (x * r)))
                    + ((wzz - wyy) * VectorMath.Atan(x * z / (y * r)))
                    + ((wxx + wyy) * Vector.CopySign(Vector.Create(Math.PI / 2), x * y * z));
                (diagonal + (wxy * LogOfSum(z, r, xx + yy)) + (wxz * LogOfSum(y, r, xx + zz)) + (wyz * LogOfSum(x, r, yy + zz)))
                    .CopyTo(values[((i * Block) + s)..]);
            }
        }
    }

    // East, north and up.
    private static double[] Unit(Direction direction)
    {
        (double down, double level) = double.SinCosPi(direction.Inclination / 180);
        (double east, double north) = double.SinCosPi(direction.Declination / 180);
        return [level * east, level * north, -down];
    }
}
