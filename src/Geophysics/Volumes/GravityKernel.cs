using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The vertical gravity of prisms, in mGal for 1 g/cc, positive over excess mass.</summary>
/// <remarks>With a corner at (x, y, z) from the station, the function is Gρ [x ln(y + r) + y ln(x + r) − z atan(xy / zr)].</remarks>
internal sealed class GravityKernel : PrismKernel
{
    private const double GInMilligalsPerGccMetre = 6.6743e-11 * 1e3 * 1e5;

    public override Quantity DataQuantity => Quantities.Gravity;

    public override Quantity ModelQuantity => Quantities.Density;

    public override int Decay => 1;

    internal override IEnumerable<KeyValuePair<string, string>> Facts => [SurveyFacts.GravitySign];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Vector<double> Corner(Vector<double> x, Vector<double> y, Vector<double> z, int station)
    {
        Vector<double> xx = x * x, yy = y * y, zz = z * z, r = Vector.SquareRoot(xx + yy + zz);
        return GInMilligalsPerGccMetre
            * ((x * LogOfSum(y, r, xx + zz)) + (y * LogOfSum(x, r, yy + zz)) - (z * VectorMath.Atan(x * y / (z * r))));
    }
}
