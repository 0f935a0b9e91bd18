using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Problems;

/// <summary>The vertical gravity of prisms, in mGal for 1 g/cc, positive over excess mass.</summary>
/// <remarks>With a corner at (x, y, z) from the station, the function is Gρ [x ln(y + r) + y ln(x + r) − z atan(xy / zr)].</remarks>
internal sealed class GravityKernel : PrismKernel
{
    private const double GInMilligalsPerGccMetre = 6.6743e-11 * 1e3 * 1e5;

    public override int Decay => 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EvaluateLine(
        ReadOnlySpan<double> eastings, double northing, double elevation, Points block, int first, Span<double> values)
    {
        for (int s = 0; s < Block; s += Vector<double>.Count)
        {
            Vector<double> y = Offset(northing, block.Y, s), z = Offset(elevation, block.Z, s), yy = y * y, zz = z * z;
            for (int i = 0; i < eastings.Length; i++)
            {
                Vector<double> x = Offset(eastings[i], block.X, s), xx = x * x, r = Vector.SquareRoot(xx + yy + zz);
                Vector<double> corner = (x * LogOfSum(y, r, xx + zz)) + (y * LogOfSum(x, r, yy + zz))
                    - (z * VectorMath.Atan(x * y / (z * r)));
                (GInMilligalsPerGccMetre * corner).CopyTo(values[((i * Block) + s)..]);
            }
        }
    }
}
