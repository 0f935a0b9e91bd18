using System.Runtime.CompilerServices;

namespace Chi2Plugins.Geophysics;

/// <summary>Takes values from the core of a lattice to the cells of a mesh, as the mean of a linear interpolation over each.</summary>
/// <remarks>Beyond the core, its outermost values go on.</remarks>
internal sealed class Resampling
{
    /// <summary>The points along each side of a cell at which the interpolation is taken.</summary>
    private const int Samples = 4;

    private readonly Mesh mesh;
    private readonly int[] counts;

    /// <summary>For each axis of the mesh, the first interval that is wanted, and what each wanted one takes of the lattice's.</summary>
    private readonly (int First, (int Index, double Share)[][] Taps)[] axes;

    /// <param name="lattice">The lattice.</param>
    /// <param name="mesh">A section or a volume.</param>
    /// <param name="isConfined">Whether only the cells under the core are wanted.</param>
    public Resampling(SurveyLattice lattice, Mesh mesh, bool isConfined)
    {
        this.mesh = mesh;
        int[] own = lattice.Shape.IsSection ? [0, 2] : [0, 1, 2];
        counts = Array.ConvertAll(own, axis => axis == 2 ? lattice.Shape.Layers : lattice.Shape.Side);
        (int, (int, double)[][]) Along(Axis axis, int k)
        {
            bool IsWanted(int interval) => !isConfined || own[k] == 2 || lattice.Inwardness(own[k], axis.Centre(interval)) > 0;
            int[] wanted = [.. Enumerable.Range(0, axis.Count).Where(IsWanted)];
            double Position(double coordinate) => lattice.Position(own[k], coordinate);
            return (wanted.FirstOrDefault(), Array.ConvertAll(wanted, interval => TapsOf(axis, interval, Position)));
        }

        axes = [.. mesh.Axes.Select(Along)];
        Cells = [.. Enumerable.Range(0, mesh.Count).Where(cell => PlaceOf(cell) >= 0)];
    }

    /// <summary>The cells that are wanted.</summary>
    public int[] Cells { get; }

    /// <summary>The value of each of those, from a value for each column of the core in each layer.</summary>
    public double[] Of(double[] values)
    {
        for (int axis = 0, stride = 1; axis < axes.Length; stride *= axes[axis++].Taps.Length)
        {
            values = Mixed(values, stride, counts[axis], axes[axis].Taps);
        }

        return Array.ConvertAll(Cells, cell => values[PlaceOf(cell)]);
    }

    private static (int Index, double Share)[] TapsOf(Axis axis, int interval, Func<double, double> position)
    {
        Dictionary<int, double> shares = [];
        for (int sample = 0; sample < Samples; sample++)
        {
            double at = position(double.Lerp(axis.Edges[interval], axis.Edges[interval + 1], (sample + 0.5) / Samples));
            (int before, int after) = ((int)Math.Floor(at), (int)Math.Ceiling(at));
            shares[before] = shares.GetValueOrDefault(before) + ((1 - (at - before)) / Samples);
            shares[after] = shares.GetValueOrDefault(after) + ((at - before) / Samples);
        }

        return [.. shares.Select(pair => (pair.Key, pair.Value))];
    }

    /// <summary>Resamples along one axis, on which some count of values lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Mixed(double[] values, int stride, int count, (int Index, double Share)[][] taps)
    {
        int blocks = stride == 0 ? 0 : values.Length / stride / count;
        var mixed = new double[blocks * taps.Length * stride];
        for (int row = 0; row < blocks * taps.Length; row++)
        {
            foreach ((int index, double share) in taps[row % taps.Length])
            {
                int from = ((row / taps.Length * count) + index) * stride;
                for (int i = 0; i < stride; i++)
                {
                    mixed[(row * stride) + i] += share * values[from + i];
                }
            }
        }

        return mixed;
    }

    /// <summary>Where a cell lies among the resampled values; −1 if it is not wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceOf(int cell)
    {
        int place = 0;
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            int position = mesh.Position(cell, axis) - axes[axis].First;
            if (position < 0 || position >= axes[axis].Taps.Length)
            {
                return -1;
            }

            place = (place * axes[axis].Taps.Length) + position;
        }

        return place;
    }
}
