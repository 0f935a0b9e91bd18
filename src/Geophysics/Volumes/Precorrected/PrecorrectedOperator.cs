using System.Buffers;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Products for any stations over any tensor mesh, with no matrix, after Phillips and White (1997).</summary>
/// <remarks>
/// Far from a cell its field is smooth. So each layer is convolved onto a few level grids, the stations are interpolated from those, and
/// only the cells near each station are corrected exactly. The transposed product takes the same steps in reverse.
/// </remarks>
internal sealed class PrecorrectedOperator : ILinearOperator
{
    private readonly Points stations;
    private readonly PlaneConvolution convolution;
    private readonly RunMatrix interpolation;
    private readonly RunMatrix? nearField;
    private readonly int stackSize, gridsSize;

    /// <summary>Where each cell lies in the stack of layers.</summary>
    private readonly int[] places;

    public PrecorrectedOperator(PrismKernel kernel, Mesh mesh, Points stations, LevelGrids grids, CancellationToken cancellation)
    {
        (this.stations, Columns) = (stations, mesh.Count);
        PlaneBasis cells = new(grids.X.Sources, grids.Y.Sources), nodes = new(grids.X.Targets, grids.Y.Targets);
        stackSize = (cells.PlaneSize * mesh.Axes[2].Count) + RunMatrix.RunLength;
        gridsSize = (nodes.PlaneSize * grids.Levels.Length) + RunMatrix.RunLength;
        places = new int[mesh.Count];
        for (int cell = 0; cell < places.Length; cell++)
        {
            places[cell] = mesh.Position(cell, 0) + (cells.Stride * mesh.Position(cell, 1)) + (cells.PlaneSize * mesh.Position(cell, 2));
        }

        Stretch Offsets(int axis, EvenAxis grid, double[] coordinates) => Stretch.Spanning(
            (grids.IsExact ? [] : coordinates).Distinct()
                .Select(at => NearField.OffsetsOf(NearField.Along(mesh.Axes[axis], grid, at, grids.Radius).Rules)));
        var tables =
            new KernelTables(kernel, mesh.Axes[2], grids, Offsets(0, grids.X, stations.X), Offsets(1, grids.Y, stations.Y), cancellation);
        convolution = new PlaneConvolution(cells, nodes, tables.Spectra);
        interpolation = new RunMatrix(Rows, () => (station, row) => Interpolate(grids, nodes, station, row), cancellation);
        nearField = grids.IsExact
            ? null
            : new RunMatrix(Rows, () => new NearField(kernel, mesh, stations, grids, tables, cells).Write, cancellation);
    }

    public int Rows => stations.Count;

    public int Columns { get; }

    public void Apply(double[] model, double[] data)
    {
        float[] stack = Cleared(stackSize), levels = Cleared(gridsSize);
        double scale = ScaleOf(model.AsSpan(0, Columns));
        Threads.Split(Columns, 8.0 * Columns, (from, to) => Pack(model, 1 / scale, stack, from, to));
        convolution.Apply(stack, levels);
        Array.Clear(data);
        interpolation.AddProduct(levels, data);
        nearField?.AddProduct(stack, data);
        Vectors.Scale(data, scale);
        ArrayPool<float>.Shared.Return(stack);
        ArrayPool<float>.Shared.Return(levels);
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        double scale = ScaleOf(data);
        data = Vectors.Scaled(data, 1 / scale);
        float[] stack = ArrayPool<float>.Shared.Rent(stackSize), levels = Cleared(gridsSize);
        interpolation.AddTransposedProduct(data, levels);
        convolution.ApplyTransposed(levels, stack);
        nearField?.AddTransposedProduct(data, stack);
        Threads.Split(Columns, 8.0 * Columns, (from, to) => Unpack(stack, scale, model, from, to));
        ArrayPool<float>.Shared.Return(stack);
        ArrayPool<float>.Shared.Return(levels);
    }

    private static float[] Cleared(int size)
    {
        float[] array = ArrayPool<float>.Shared.Rent(size);
        Array.Clear(array, 0, size);
        return array;
    }

    /// <summary>A power of two near a vector's length, which keeps single precision within its range in any unit.</summary>
    private static double ScaleOf(ReadOnlySpan<double> vector) =>
        Vectors.Norm(vector) is > 0 and double norm ? Math.ScaleB(1, Math.ILogB(norm)) : 1;

    private void Interpolate(LevelGrids grids, PlaneBasis nodes, int station, RunMatrix.Writer row)
    {
        (int column, double[] across) = grids.X.Interpolation(stations.X[station]);
        (int line, double[] along) = grids.Y.Interpolation(stations.Y[station]);
        (int level, double[] upwards) = Lagrange.At(grids.Levels, stations.Z[station], EvenAxis.Order);
        for (int k = 0; k < upwards.Length; k++)
        {
            for (int j = 0; j < along.Length; j++)
            {
                row.Add(((level + k) * nodes.PlaneSize) + ((line + j) * nodes.Stride) + column, across, upwards[k] * along[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(double[] model, double factor, float[] stack, int from, int to)
    {
        for (int cell = from; cell < to; cell++)
        {
            stack[places[cell]] = (float)(factor * model[cell]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(float[] stack, double factor, double[] model, int from, int to)
    {
        for (int cell = from; cell < to; cell++)
        {
            model[cell] = factor * stack[places[cell]];
        }
    }
}
