using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>For the cells near a station, their exact response less what the grids give for them. One instance serves one thread.</summary>
internal sealed class NearField(PrismKernel kernel, Mesh mesh, Points stations, LevelGrids grids, KernelTables tables, PlaneBasis cells)
{
    /// <summary>Corrections under this share of the station's greatest response to a cell are left out.</summary>
    private const double Negligible = 8e-6;

    private double[] top = [], bottom = [], blended = [], half = [];

    /// <summary>The cells near a station along one axis, each as weights on the offsets of a table.</summary>
    public static (Stretch Cells, (int First, double[] Weights)[] Rules) Along(Axis axis, EvenAxis grid, double station, double radius)
    {
        var near = Stretch.Within(axis, station - radius, station + radius);
        (int node, double[] interpolation) = grid.Interpolation(station);
        var rules = new (int First, double[] Weights)[near.Count];
        for (int i = 0; i < rules.Length; i++)
        {
            (int interval, double[] spread) = grid.Cells[near.First + i];
            rules[i] = (node - interval - spread.Length + 1, new double[interpolation.Length + spread.Length - 1]);
            for (int a = 0; a < spread.Length; a++)
            {
                for (int t = 0; t < interpolation.Length; t++)
                {
                    rules[i].Weights[spread.Length - 1 - a + t] += spread[a] * interpolation[t];
                }
            }
        }

        return (near, rules);
    }

    public static Stretch OffsetsOf((int First, double[] Weights)[] rules) =>
        Stretch.Spanning(rules.Select(rule => new Stretch(rule.First, rule.Weights.Length)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int station, RunMatrix.Writer row)
    {
        (double x, double y, double z) = (stations.X[station], stations.Y[station], stations.Z[station]);
        (int level, double[] levelWeights) = Lagrange.At(grids.Levels, z, EvenAxis.Order);
        double middle = (grids.Levels[level] + grids.Levels[level + levelWeights.Length - 1]) / 2;
        var layers = Stretch.Within(mesh.Axes[2], Math.Min(z, middle) - grids.Radius, Math.Max(z, middle) + grids.Radius);
        (Stretch columns, (int First, double[] Weights)[] xRules) = Along(mesh.Axes[0], grids.X, x, grids.Radius);
        (Stretch rows, (int First, double[] Weights)[] yRules) = Along(mesh.Axes[1], grids.Y, y, grids.Radius);
        if (columns.Count * rows.Count == 0)
        {
            return;
        }

        double[] east = Offsets(mesh.Axes[0], columns, x), north = Offsets(mesh.Axes[1], rows, y), line = new double[columns.Count];
        Reserve(east.Length * north.Length);
        (double greatest, int held) = (0, -1);
        for (int layer = layers.First; layer < layers.End; layer++)
        {
            if (IsAir(columns, rows, layer))
            {
                continue;
            }

            if (held != layer)
            {
                kernel.Tabulate(east, north, mesh.Axes[2].Edges[layer] - z, top);
            }

            kernel.Tabulate(east, north, mesh.Axes[2].Edges[held = layer + 1] - z, bottom);
            Blend(level, levelWeights, layer);
            for (int j = 0; j < rows.Count; j++)
            {
                Contract(yRules[j]);
                for (int i = 0, at = j * east.Length, above = at + east.Length; i < columns.Count; i++, at++, above++)
                {
                    double exact = top[above + 1] - top[above] - (top[at + 1] - top[at])
                        - (bottom[above + 1] - bottom[above] - (bottom[at + 1] - bottom[at]));
                    bool isRock = mesh.CellAt(columns.First + i, rows.First + j, layer) >= 0;
                    line[i] = isRock ? exact - Vectors.Dot(xRules[i].Weights, half.AsSpan(xRules[i].First - tables.NearX.First)) : 0;
                    greatest = isRock ? Math.Max(greatest, Math.Abs(exact)) : greatest;
                }

                row.Add((layer * cells.PlaneSize) + ((rows.First + j) * cells.Stride) + columns.First, line, least: Negligible * greatest);
            }

            (top, bottom) = (bottom, top);
        }
    }

    private static double[] Offsets(Axis axis, Stretch near, double station)
    {
        double[] offsets = axis.Edges.Slice(near.First, near.Count + 1).ToArray();
        return Array.ConvertAll(offsets, edge => edge - station);
    }

    private bool IsAir(Stretch columns, Stretch rows, int layer)
    {
        for (int j = rows.First; j < rows.End; j++)
        {
            for (int i = columns.First; i < columns.End; i++)
            {
                if (mesh.CellAt(i, j, layer) >= 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void Reserve(int corners)
    {
        if (top.Length < corners)
        {
            (top, bottom) = (new double[corners], new double[corners]);
            (blended, half) = (new double[tables.NearX.Count * tables.NearY.Count], new double[tables.NearX.Count]);
        }
    }

    /// <summary>Interpolates a layer's tables to the station's elevation.</summary>
    private void Blend(int level, double[] weights, int layer)
    {
        Array.Clear(blended);
        for (int i = 0; i < weights.Length; i++)
        {
            Vectors.AddScaled(blended, weights[i], tables.Near(level + i, layer));
        }
    }

    /// <summary>Sums that table along y, for one row of cells.</summary>
    private void Contract((int First, double[] Weights) rule)
    {
        Array.Clear(half);
        for (int i = 0; i < rule.Weights.Length; i++)
        {
            Vectors.AddScaled(half, rule.Weights[i], blended.AsSpan((rule.First + i - tables.NearY.First) * half.Length, half.Length));
        }
    }
}
