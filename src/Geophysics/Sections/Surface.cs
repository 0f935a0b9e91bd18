namespace Chi2Plugins.Geophysics;

/// <summary>The ground: straight between its points and level beyond them, in metres.</summary>
internal sealed class Surface
{
    private readonly double[] distances, elevations;

    /// <summary>Takes points in any order. Of those at one distance, the lowest is the ground.</summary>
    public Surface(double[] x, double[] z)
    {
        int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(i => x[i]).ThenBy(i => z[i]).DistinctBy(i => x[i])];
        (distances, elevations) = (Array.ConvertAll(order, i => x[i]), Array.ConvertAll(order, i => z[i]));
    }

    /// <summary>The elevation from which a UBC-GIF mesh hangs: that which heads a UBC-GIF topography, and otherwise 0.</summary>
    public double MeshTop { get; init; }

    /// <summary>What was read to make it, if it is a file's.</summary>
    public KeyValuePair<string, string>[] Facts { get; init; } = [];

    /// <summary>The same along the northing 0.</summary>
    public Terrain AsTerrain => new(new Points(distances, new double[distances.Length], elevations));

    public int Count => distances.Length;

    /// <summary>From its first point to its last, and at least a metre.</summary>
    public double Length => Math.Max(1, distances[^1] - distances[0]);

    public double ElevationAt(double x)
    {
        int next = Array.BinarySearch(distances, x);
        if (next >= 0 || ~next == 0 || ~next == distances.Length)
        {
            return elevations[next >= 0 ? next : Math.Max(0, ~next - 1)];
        }

        next = ~next;
        double fraction = (x - distances[next - 1]) / (distances[next] - distances[next - 1]);
        return elevations[next - 1] + (fraction * (elevations[next] - elevations[next - 1]));
    }
}
