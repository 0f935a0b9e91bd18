using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A direction of magnetization that is being found.</summary>
/// <param name="Vector">Its unit vector, in the coordinates of a <see cref="MagnetizationBasis"/>.</param>
/// <param name="Deviation">The RMS angle by which it may be off, in degrees, once that is known.</param>
internal sealed record Bearing(double[] Vector, double Deviation = 0)
{
    /// <summary>That of a vector; induced if the vector is zero.</summary>
    public static Bearing Along(double[] vector) =>
        new(Vectors.Norm(vector) is > 0 and double length ? Vectors.Scaled(vector, 1 / length) : [1, .. vector[1..]]);

    public static double[] Mix(double[][] vectors, double[] shares) =>
        vectors.Zip(shares).Aggregate(new double[vectors[0].Length], (sum, each) => Vectors.Sum(sum, each.Second, each.First));

    public double DegreesFrom(Bearing other) => 180 * double.AcosPi(Math.Clamp(Vectors.Dot(Vector, other.Vector), -1, 1));

    /// <summary>Unit vectors at right angles to it and to each other.</summary>
    public double[][] Across()
    {
        List<double[]> frame = [Vector];
        foreach (int axis in Enumerable.Range(0, Vector.Length).OrderBy(axis => Math.Abs(Vector[axis])).SkipLast(1))
        {
            double[] next = new double[Vector.Length];
            next[axis] = 1;
            Vectors.Orthogonalize(next, frame);
            frame.Add(Along(next).Vector);
        }

        return [.. frame.Skip(1)];
    }

    /// <summary>How a body's field changes as it turns along each of <see cref="Across"/>.</summary>
    /// <param name="fields">Its field if it were magnetized along each axis.</param>
    public Slope[] SlopesOf(double[][] fields)
    {
        double[] field = Mix(fields, Vector);
        return Array.ConvertAll(Across(), turn => new Slope(field, Mix(fields, turn)));
    }

    /// <summary>The direction after a step along each of those.</summary>
    public Bearing Turned(double[] steps) => Along(Mix([Vector, .. Across()], [1, .. steps]));
}
