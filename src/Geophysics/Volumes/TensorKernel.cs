using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A weighted sum of the second derivatives of a prism's potential, U = ∫ dV / r, with x east, y north and z up.</summary>
/// <remarks>
/// With a corner at (x, y, z) from the station, Uxy = ln(z + r) and Uzz = −atan(xy / zr), and so on by symmetry. The three arctangents
/// add up to ±π/2, so two of them suffice. The trace is 0 outside a cell, and −4π within it.
/// </remarks>
internal abstract class TensorKernel : PrismKernel
{
    // The weights of Uxx, Uyy, Uzz, Uxy, Uxz and Uyz at each station. The last is repeated, so that any station can begin a vector.
    private readonly double[][] weights;
    private readonly int lastStation;

    /// <summary>Takes the weight of each derivative Uᵢⱼ: once for all stations, or once for each.</summary>
    protected TensorKernel(IReadOnlyList<Func<int, int, double>> tensors)
    {
        Func<int, int, double>[] padded = [.. tensors, .. Enumerable.Repeat(tensors[^1], Vector<double>.Count)];
        lastStation = tensors.Count - 1;
        weights = [Term(0, 0), Term(1, 1), Term(2, 2), Term(0, 1), Term(0, 2), Term(1, 2)];

        double[] Term(int i, int j) => Array.ConvertAll(padded, weight => i == j ? weight(i, i) : weight(i, j) + weight(j, i));
    }

    public override bool IsSingularOnEdges => true;

    public override int Decay => 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Vector<double> Corner(Vector<double> x, Vector<double> y, Vector<double> z, int station)
    {
        int s = Math.Min(station, lastStation);
        Vector<double> wxx = new(weights[0], s), wyy = new(weights[1], s), wzz = new(weights[2], s);
        Vector<double> wxy = new(weights[3], s), wxz = new(weights[4], s), wyz = new(weights[5], s);
        Vector<double> xx = x * x, yy = y * y, zz = z * z, r = Vector.SquareRoot(xx + yy + zz);
        Vector<double> diagonal = ((wzz - wxx) * VectorMath.Atan(y * z / (x * r)))
            + ((wzz - wyy) * VectorMath.Atan(x * z / (y * r)))
            - (wzz * Vector.CopySign(Vector.Create(Math.PI / 2), x * y * z));
        return diagonal + (wxy * LogOfSum(z, r, xx + yy)) + (wxz * LogOfSum(y, r, xx + zz)) + (wyz * LogOfSum(x, r, yy + zz));
    }
}
