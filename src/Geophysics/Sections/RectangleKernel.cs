using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The vertical gravity of rectangles that are endless along strike, in mGal for 1 g/cc, positive over excess mass.</summary>
/// <remarks>
/// With a corner at x beside and z below the station, F = ½ x ln(x² + z²) + z atan(x / z), and a cell's response is 2Gρ times the
/// double difference of F over its corners. F is continuous everywhere, so a station may be on a corner, on an edge or inside a cell.
/// </remarks>
public static class RectangleKernel
{
    private const double TwoGInMilligalsPerGccMetre = 2 * 6.6743e-11 * 1e3 * 1e5;
    private const int StationsPerBlock = 32;

    /// <summary>The response of each cell at each station.</summary>
    /// <param name="mesh">Distances that rise and elevations that fall, in metres.</param>
    /// <param name="x">The stations' distances.</param>
    /// <param name="z">Their elevations.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MatrixOperator Assemble(Mesh mesh, double[] x, double[] z, CancellationToken cancellation)
    {
        var matrix = new MatrixOperator(x.Length, mesh.Count);
        int blocks = (x.Length + StationsPerBlock - 1) / StationsPerBlock;
        Parallel.For(0, blocks, new ParallelOptions { CancellationToken = cancellation }, block =>
            AssembleBlock(matrix, mesh, x, z, block * StationsPerBlock));
        return matrix;
    }

    // Sweeps down the layers, keeping F along the top and the bottom of each, so that every corner is evaluated once.
    private static void AssembleBlock(MatrixOperator matrix, Mesh mesh, double[] x, double[] z, int first)
    {
        int count = Math.Min(StationsPerBlock, x.Length - first);
        double[] blockX = new double[StationsPerBlock], blockZ = new double[StationsPerBlock];
        Array.Copy(x, first, blockX, 0, count);
        Array.Copy(z, first, blockZ, 0, count);

        ReadOnlySpan<double> distances = mesh.Axes[0].Edges, elevations = mesh.Axes[1].Edges;
        double[] top = new double[distances.Length * StationsPerBlock], bottom = new double[top.Length];
        EvaluateCorners(distances, elevations[0], blockX, blockZ, top);
        for (int layer = 0; layer < elevations.Length - 1; layer++)
        {
            EvaluateCorners(distances, elevations[layer + 1], blockX, blockZ, bottom);
            for (int column = 0; column < distances.Length - 1; column++)
            {
                if (mesh.CellAt(column, layer) is >= 0 and int cell)
                {
                    Span<double> response = matrix.Column(cell).Slice(first, count);
                    for (int i = 0, left = column * StationsPerBlock, right = left + StationsPerBlock; i < count; i++, left++, right++)
                    {
                        response[i] = TwoGInMilligalsPerGccMetre * (bottom[right] - top[right] - (bottom[left] - top[left]));
                    }
                }
            }

            (top, bottom) = (bottom, top);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EvaluateCorners(ReadOnlySpan<double> distances, double elevation, double[] stationX, double[] stationZ, double[] f)
    {
        for (int edge = 0; edge < distances.Length; edge++)
        {
            for (int i = 0; i < StationsPerBlock; i += Vector<double>.Count)
            {
                Vector<double> x = Vector.Create(distances[edge]) - new Vector<double>(stationX, i);
                Vector<double> z = new Vector<double>(stationZ, i) - Vector.Create(elevation);
                Vector<double> corner =
                    (0.5 * x * VectorMath.Log(OneIfZero((x * x) + (z * z)))) + (z * VectorMath.Atan(x / OneIfZero(z)));
                corner.CopyTo(f, (edge * StationsPerBlock) + i);
            }
        }
    }

    // Where a logarithm or a quotient would be singular, its factor is zero, and so is the limit of the product.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OneIfZero(Vector<double> value) =>
        Vector.ConditionalSelect(Vector.Equals(value, Vector<double>.Zero), Vector<double>.One, value);
}
