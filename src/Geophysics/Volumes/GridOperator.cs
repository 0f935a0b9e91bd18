using System.Buffers;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Products by FFT for stations on a level grid, where every cell of a layer has the same response but for a shift.</summary>
internal sealed class GridOperator : ILinearOperator
{
    /// <summary>The table, its spectrum and the working memory of a product, with room for padding.</summary>
    public const double BytesPerTableEntry = 32;

    private readonly (int X, int Y, int Layers) stack;
    private readonly (int X, int Y) plane;
    private readonly LayeredCorrelation correlation;

    // The response of a cell at a station is table[cellOffset + stationOffset].
    private readonly double[] table;
    private readonly int[] cellOffsets, stationOffsets;

    // Where each cell lies in the stack and each station in the plane.
    private readonly int[] cellPlaces, stationPlaces;

    public GridOperator(PrismKernel kernel, Mesh mesh, StationGrid grid, CancellationToken cancellation)
    {
        (stack, plane) = ((mesh.Axes[0].Count, mesh.Axes[1].Count, mesh.Axes[2].Count), (grid.X.Count, grid.Y.Count));
        (int width, int height) = (stack.X + plane.X - 1, stack.Y + plane.Y - 1);
        table = Tabulate(kernel, mesh, grid, width, height, cancellation);
        correlation = new LayeredCorrelation(table, stack, plane);
        (cellOffsets, stationOffsets) = (CellsIn(width, height), StationsIn(width));
        (cellPlaces, stationPlaces) = (CellsIn(stack.X, stack.Y), StationsIn(plane.X));

        int[] StationsIn(int columns) => [.. grid.X.Steps.Zip(grid.Y.Steps, (p, q) => p + (columns * q))];

        int[] CellsIn(int columns, int rows) => [.. Enumerable.Range(0, mesh.Count)
            .Select(cell => mesh.Position(cell, 0) + (columns * (mesh.Position(cell, 1) + (rows * mesh.Position(cell, 2)))))];
    }

    public int Rows => stationPlaces.Length;

    public int Columns => cellPlaces.Length;

    public bool HasEntries => true;

    private int StackSize => stack.X * stack.Y * stack.Layers;

    public double[] Apply(double[] model)
    {
        double[] data = new double[Rows];
        Apply(model, data);
        return data;
    }

    public void Apply(double[] model, double[] data)
    {
        double[] values = ArrayPool<double>.Shared.Rent(plane.X * plane.Y);
        if (Columns == StackSize)
        {
            correlation.Apply(model, values);
        }
        else
        {
            double[] layers = Scatter(model, cellPlaces, StackSize);
            correlation.Apply(layers, values);
            ArrayPool<double>.Shared.Return(layers);
        }

        Gather(values, stationPlaces, data);
        ArrayPool<double>.Shared.Return(values);
    }

    public void ApplyTransposed(double[] data, double[] model) => ApplyTransposed(correlation, data, model);

    public void CopyColumn(int column, Span<double> destination) => Gather(table.AsSpan(cellOffsets[column]), stationOffsets, destination);

    public double[] SquaredColumnNorms()
    {
        double[] squares = new double[Columns];
        ApplyTransposed(new(Array.ConvertAll(table, entry => entry * entry), stack, plane), [.. Enumerable.Repeat(1.0, Rows)], squares);
        return squares;
    }

    // The response of the mesh's south-west column at every place where a station lies relative to some column.
    private static double[] Tabulate(PrismKernel kernel, Mesh mesh, StationGrid grid, int width, int height, CancellationToken cancellation)
    {
        int size = width * height;
        var places = new Points(new double[size], new double[size], new double[size]);
        (double east, double north) = (grid.X.Greatest - mesh.Axes[0].Edges[0], grid.Y.Greatest - mesh.Axes[1].Edges[0]);
        for (int i = 0; i < size; i++)
        {
            (places.X[i], places.Y[i], places.Z[i]) =
                (east - (i % width * grid.X.Spacing), north - (i / width * grid.Y.Spacing), grid.Elevation);
        }

        var column = new Mesh(
            [new(mesh.Axes[0].Quantity, [0, grid.X.Spacing]), new(mesh.Axes[1].Quantity, [0, grid.Y.Spacing]), mesh.Axes[2]]);
        double[] table = new double[size * column.Count];
        kernel.Sweep(column, places, (layer, first, response) => response.CopyTo(table.AsSpan((layer * size) + first)), cancellation);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<double> source, int[] places, Span<double> target)
    {
        for (int i = 0; i < places.Length; i++)
        {
            target[i] = source[places[i]];
        }
    }

    // Into an array from the shared pool. Repeated stations add up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Scatter(double[] source, int[] places, int size)
    {
        double[] target = ArrayPool<double>.Shared.Rent(size);
        Array.Clear(target, 0, size);
        for (int i = 0; i < places.Length; i++)
        {
            target[places[i]] += source[i];
        }

        return target;
    }

    private void ApplyTransposed(LayeredCorrelation map, double[] data, double[] model)
    {
        double[] values = Scatter(data, stationPlaces, plane.X * plane.Y);
        if (Columns == StackSize)
        {
            map.ApplyTransposed(values, model);
        }
        else
        {
            double[] layers = ArrayPool<double>.Shared.Rent(StackSize);
            map.ApplyTransposed(values, layers);
            Gather(layers, cellPlaces, model);
            ArrayPool<double>.Shared.Return(layers);
        }

        ArrayPool<double>.Shared.Return(values);
    }
}
