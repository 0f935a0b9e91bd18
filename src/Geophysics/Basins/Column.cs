using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A column of fill as one station sees it, in metres from that station. Along a profile it is endless to south and north.
/// </summary>
/// <param name="West">Its western side.</param>
/// <param name="East">Its eastern side.</param>
/// <param name="South">Its southern side, or −∞.</param>
/// <param name="North">Its northern side, or +∞.</param>
/// <param name="Top">How far its top lies below the station.</param>
internal readonly record struct Column(double West, double East, double South, double North, double Top)
{
    /// <summary>Gauss and Legendre's rules on −1 to 1, by the half of their nodes that is positive.</summary>
    private static readonly (double Node, double Weight)[] TwoPoints = [(0.5773502691896257, 1)];
    private static readonly (double Node, double Weight)[] FourPoints =
        [(0.3399810435848563, 0.6521451548625461), (0.8611363115940526, 0.3478548451374538)];
    private static readonly (double Node, double Weight)[] SixPoints =
        [(0.2386191860831969, 0.4679139345726910), (0.6612093864662645, 0.3607615730481386), (0.9324695142031521, 0.1713244923791704)];

    /// <summary>The gravity of a sheet of fill one metre thick at a depth, in mGal. It is the slope of <see cref="Gravity"/>.</summary>
    public double Sheet(Fill fill, double depth) => Fill.G * fill.At(depth) * SolidAngle(Top + depth);

    /// <summary>The gravity of the fill from the top down to a depth, in mGal, to about eight digits.</summary>
    /// <remarks>
    /// The sheets are summed by Gauss's rule, in panels no longer than their distance from the nearest singularity. Those lie level with
    /// the station, as far off as the nearest side.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gravity(Fill fill, double thickness)
    {
        double side = Math.Max(NearestSide(), 1e-8 * thickness), sum = 0;
        for (double from = 0; from < thickness;)
        {
            double below = Top + from, room = Math.Min(Math.Sqrt((side * side) + (below * below)), 2 * Math.Max(fill.Length, from) / 3);
            double to = Math.Min(thickness, below < 0 ? Math.Min(-Top, from + (room / 2)) : from + room), half = (to - from) / 2;
            foreach ((double node, double weight) in half < 0.008 * room ? TwoPoints : half < 0.13 * room ? FourPoints : SixPoints)
            {
                sum += half * weight * (Sheet(fill, from + (half * (1 - node))) + Sheet(fill, from + (half * (1 + node))));
            }

            from = to;
        }

        return sum;
    }

    private static double Outside(double low, double high) => low > 0 ? low : high < 0 ? -high : 0;

    private double NearestSide()
    {
        (double x, double y) = (Outside(West, East), Outside(South, North));
        return x + y > 0 ? Math.Sqrt((x * x) + (y * y)) : Math.Min(Math.Min(-West, East), Math.Min(-South, North));
    }

    /// <summary>The solid angle of the column's cross-section at some distance below the station; negative above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolidAngle(double below)
    {
        double d = below == 0 ? 1e-30 : below;
        if (double.IsInfinity(North))
        {
            return 2 * Math.Atan2((East - West) * d, (d * d) + (West * East));
        }

        // Each corner adds or takes the angle of the complex number d·r + i·x·y.
        Complex Corner(double x, double y) => new(Math.Abs(d) * Math.Sqrt((x * x) + (y * y) + (d * d)), x * y);
        if (Outside(West, East) + Outside(South, North) == 0)
        {
            return Math.Sign(d)
                * (Corner(East, North).Phase + Corner(West, South).Phase - Corner(West, North).Phase - Corner(East, South).Phase);
        }

        Complex all = Corner(East, North) * Corner(West, South) * Complex.Conjugate(Corner(West, North) * Corner(East, South));
        double tangent = all.Imaginary / all.Real;
        return Math.Sign(d) * (all.Real > 0 && Math.Abs(tangent) < 0.005 ? tangent * (1 - (tangent * tangent / 3)) : all.Phase);
    }
}
