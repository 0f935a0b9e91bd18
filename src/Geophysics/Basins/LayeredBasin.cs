using System.Buffers;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The gravity of a basin over a large area, by the precorrected products of a fixed stack of layers.</summary>
/// <remarks>
/// A column's gravity is a smooth function of the depth of its floor, so it is interpolated from its values at the layers' edges. That
/// makes any column a weighted sum of its cells. Only the columns next to a station are not smooth enough, and are corrected exactly.
/// </remarks>
internal sealed class LayeredBasin : INonlinearOperator
{
    private const int Order = 8, NearSide = 5;
    private const double Growth = 1.27;
    private static readonly (double Node, double Weight)[] Gauss =
        [(0.5 - Math.Sqrt(0.15), 5 / 18.0), (0.5, 8 / 18.0), (0.5 + Math.Sqrt(0.15), 5 / 18.0)];

    private readonly Basin basin;
    private readonly double top;

    /// <summary>The layers' edges, as depths below the highest ground.</summary>
    private readonly double[] edges;
    private readonly Lazy<ILinearOperator> layers;

    /// <summary>For each station, the columns around it, each with the gravity of its cells.</summary>
    private readonly Lazy<(int Column, double[] Cells)[][]> near;

    public LayeredBasin(Basin basin, CancellationToken cancellation)
    {
        (this.basin, top) = (basin, basin.Ground.Max());
        double relief = top - basin.Ground.Min(), thickness = Math.Max(basin.Mesh.Axes.Min(axis => axis.Width(0)), relief / 12);
        List<double> depths = [0];
        while (depths[^1] < relief + basin.GreatestDepth)
        {
            thickness *= depths[^1] > relief + thickness ? Growth : 1;
            depths.Add(depths[^1] + thickness);
        }

        edges = [.. depths];
        var volume = new Mesh([.. basin.Mesh.Axes, new Axis(new("Elevation", "m"), edges.Select(depth => top - depth))]);
        Plan = new OperatorPlan(OperatorStorage.Precorrected, PrismKernel.Gravity, volume, basin.Stations, precision: 1);
        layers = new(() => Plan.Build(cancellation));
        near = new(() => [.. Enumerable.Range(0, basin.Stations.Count).AsParallel().AsOrdered().Select(Around)]);
    }

    public OperatorPlan Plan { get; }

    private int Columns => basin.Mesh.Count;

    public double[] Response(double[] model)
    {
        double[] cells = new double[layers.Value.Columns], data = new double[basin.Stations.Count];
        Threads.Split(Columns, 1e4 * Columns, (from, to) =>
        {
            for (int column = from; column < to; column++)
            {
                AddColumn(column, model[column], cells);
            }
        });
        layers.Value.Apply(cells, data);
        (int Column, double[] Cells)[][] around = near.Value;
        Threads.Each(data.Length, 1e4 * data.Length, station => data[station] += around[station].Sum(each =>
            basin.See(each.Column, station).Gravity(basin.Fill, model[each.Column])
            - each.Cells.Select((gravity, layer) => gravity * cells[(layer * Columns) + each.Column]).Sum()));
        return data;
    }

    public ILinearOperator JacobianAt(double[] model)
    {
        (int First, double[] Weights)[] sheets = [.. model.Select((thickness, column) => Sheet(column, thickness))];
        SparseRows spread = SparseRows.Build(Columns, layers.Value.Columns, (column, add) =>
        {
            foreach ((int i, double weight) in sheets[column].Weights.Index())
            {
                add(((sheets[column].First + i) * Columns) + column, weight);
            }
        });
        SparseRows corrections = SparseRows.Build(basin.Stations.Count, Columns, (station, add) =>
        {
            foreach ((int column, double[] cells) in near.Value[station])
            {
                add(column, basin.See(column, station).Sheet(basin.Fill, model[column])
                    - Vectors.Dot(sheets[column].Weights, cells.AsSpan(sheets[column].First)));
            }
        });
        return new Jacobian(layers.Value, spread, corrections);
    }

    /// <summary>A sheet of fill one metre thick, as weights on a column's cells from some layer on.</summary>
    private (int First, double[] Weights) Sheet(int column, double depth)
    {
        (int first, double[] slopes) = Lagrange.SlopeAt(edges, top - basin.Ground[column] + depth, Order);
        double[] weights = new double[slopes.Length - 1];
        double contrast = basin.Fill.At(depth), beyond = 0;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            beyond += slopes[i + 1];
            weights[i] = contrast * beyond;
        }

        return (first, weights);
    }

    /// <summary>Sums a column's sheets, layer by layer.</summary>
    private void AddColumn(int column, double thickness, double[] cells)
    {
        double ground = top - basin.Ground[column];
        for (int layer = 0; layer < edges.Length - 1 && edges[layer] < ground + thickness; layer++)
        {
            double from = Math.Max(0, edges[layer] - ground), length = Math.Min(thickness, edges[layer + 1] - ground) - from;
            foreach ((double node, double share) in length > 0 ? Gauss : [])
            {
                (int first, double[] weights) = Sheet(column, from + (node * length));
                for (int i = 0; i < weights.Length; i++)
                {
                    cells[((first + i) * Columns) + column] += share * length * weights[i];
                }
            }
        }
    }

    private (int Column, double[] Cells)[] Around(int station)
    {
        (int i, int j) = (basin.Mesh.Axes[0].Locate(basin.Stations.X[station]), basin.Mesh.Axes[1].Locate(basin.Stations.Y[station]));
        var unit = new Fill(1);
        double[] CellsOf(Column column) => [.. edges.Zip(edges.Skip(1), (from, to) =>
            (column with { Top = basin.Stations.Z[station] - top + from }).Gravity(unit, to - from))];
        return [.. Enumerable.Range(0, i < 0 || j < 0 ? 0 : NearSide * NearSide)
            .Select(k => basin.Mesh.CellAt(i + (k % NearSide) - (NearSide / 2), j + (k / NearSide) - (NearSide / 2)))
            .Where(column => column >= 0)
            .Select(column => (column, CellsOf(basin.See(column, station))))];
    }

    /// <param name="layers">The gravity of the cells.</param>
    /// <param name="spread">For each column, its weights on the cells.</param>
    /// <param name="corrections">For each station, what the columns around it add.</param>
    private sealed class Jacobian(ILinearOperator layers, SparseRows spread, SparseRows corrections) : ILinearOperator
    {
        public int Rows => layers.Rows;

        public int Columns => spread.Count;

        public void Apply(double[] model, double[] data)
        {
            double[] cells = ArrayPool<double>.Shared.Rent(layers.Columns);
            Array.Clear(cells);
            spread.AddTransposedTimes(model, cells);
            layers.Apply(cells, data);
            ArrayPool<double>.Shared.Return(cells);
            Vectors.AddScaled(data, 1, corrections.Times(model));
        }

        public void ApplyTransposed(double[] data, double[] model)
        {
            double[] cells = ArrayPool<double>.Shared.Rent(layers.Columns);
            layers.ApplyTransposed(data, cells);
            spread.Times(cells, model);
            ArrayPool<double>.Shared.Return(cells);
            corrections.AddTransposedTimes(data, model);
        }
    }
}
