using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The response of one interval of each layer at the nodes of each level: as a spectrum, and near the interval as it is.</summary>
internal sealed class KernelTables
{
    private readonly LevelGrids grids;
    private readonly double[]?[,] near;

    /// <param name="kernel">The response of a cell.</param>
    /// <param name="layers">The mesh's vertical axis.</param>
    /// <param name="grids">The grids.</param>
    /// <param name="nearX">The offsets along x that the near field needs.</param>
    /// <param name="nearY">Those along y.</param>
    /// <param name="cancellation">Stops the work.</param>
    public KernelTables(PrismKernel kernel, Axis layers, LevelGrids grids, Stretch nearX, Stretch nearY, CancellationToken cancellation)
    {
        (this.grids, NearX, NearY) = (grids, nearX, nearY);
        (Spectra, near) = (new PlaneKernel[grids.Levels.Length, layers.Count], new double[]?[grids.Levels.Length, layers.Count]);
        var basis = new PlaneBasis(grids.X.Offsets, grids.Y.Offsets);
        double[] east = grids.X.Corners(), north = grids.Y.Corners();
        int parts = grids.Levels.Length == 1 ? Math.Min(2, layers.Count) : 1;
        Threads.Each(grids.Levels.Length * parts, double.MaxValue, task =>
        {
            (int level, int part) = Math.DivRem(task, parts);
            double[] top = new double[east.Length * north.Length], bottom = new double[top.Length];
            float[] table = new float[basis.PlaneSize];
            int first = layers.Count * part / parts;
            kernel.Tabulate(east, north, layers.Edges[first] - grids.Levels[level], top);
            for (int layer = first; layer < layers.Count * (part + 1) / parts; layer++)
            {
                cancellation.ThrowIfCancellationRequested();
                kernel.Tabulate(east, north, layers.Edges[layer + 1] - grids.Levels[level], bottom);
                Difference(top, bottom, east.Length, table, basis);
                Spectra[level, layer] =
                    new(table, basis, (grids.X.Period, grids.Y.Period), grids.WidestBand(level, layer), LevelGrids.Tolerance);
                near[level, layer] = grids.Gap(level, layer) < 2 * grids.Radius ? Crop(table, basis.Stride) : null;
                (top, bottom) = (bottom, top);
            }
        });
    }

    public PlaneKernel[,] Spectra { get; }

    public Stretch NearX { get; }

    public Stretch NearY { get; }

    /// <summary>The responses at the offsets of <see cref="NearX"/> and <see cref="NearY"/>, with x fastest.</summary>
    public double[] Near(int level, int layer) => near[level, layer]!;

    // The corners fall along both axes, so the two changes of sign cancel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Difference(double[] top, double[] bottom, int width, float[] table, PlaneBasis basis)
    {
        for (int j = 0; j < basis.Rows; j++)
        {
            for (int i = 0, at = j * width; i < basis.Columns; i++, at++)
            {
                double upper = top[at + width + 1] - top[at + width] - (top[at + 1] - top[at]);
                double lower = bottom[at + width + 1] - bottom[at + width] - (bottom[at + 1] - bottom[at]);
                table[(j * basis.Stride) + i] = (float)(upper - lower);
            }
        }
    }

    private double[] Crop(float[] table, int stride)
    {
        var crop = new double[NearX.Count * NearY.Count];
        for (int j = 0; j < NearY.Count; j++)
        {
            for (int i = 0,
                at = ((NearY.First + j - grids.Y.LeastOffset) * stride) + NearX.First - grids.X.LeastOffset; i < NearX.Count; i++)
            {
                crop[(j * NearX.Count) + i] = table[at + i];
            }
        }

        return crop;
    }
}

/// <summary>Consecutive whole numbers.</summary>
internal readonly record struct Stretch(int First, int Count)
{
    public int End => First + Count;

    public static Stretch Spanning(IEnumerable<Stretch> parts) =>
        parts.Where(part => part.Count > 0).DefaultIfEmpty()
            .Aggregate((a, b) => Between(Math.Min(a.First, b.First), Math.Max(a.End, b.End)));

    public static Stretch Between(int first, int end) => new(first, Math.Max(0, end - first));

    /// <summary>The intervals of an axis that reach into a range of coordinates.</summary>
    public static Stretch Within(Axis axis, double low, double high)
    {
        int first = axis.Count, end = 0;
        for (int i = 0; i < axis.Count; i++)
        {
            if (Math.Max(axis.Edges[i], axis.Edges[i + 1]) > low && Math.Min(axis.Edges[i], axis.Edges[i + 1]) < high)
            {
                (first, end) = (Math.Min(first, i), i + 1);
            }
        }

        return Between(first, end);
    }
}
