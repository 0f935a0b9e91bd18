using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Measures the error of an approximate operator on some of its rows.</summary>
internal static class OperatorCheck
{
    private const int SampleRows = 32;

    /// <summary>The greatest error for a rough model of one sign, as a share of its greatest datum.</summary>
    public static double Error(ILinearOperator g, PrismKernel kernel, Mesh mesh, Points stations, CancellationToken cancellation)
    {
        var random = new Random(1);
        double[] model = [.. Enumerable.Range(0, mesh.Count).Select(_ => random.NextDouble() - 0.45)], data = new double[g.Rows];
        g.Apply(model, data);
        int[] rows = [.. Enumerable.Range(0, SampleRows).Select(i => (int)((long)i * g.Rows / SampleRows)).Distinct()];
        double[] Sample(double[] values) => Array.ConvertAll(rows, row => values[row]);
        double[] exact = kernel.Forward(mesh, new Points(Sample(stations.X), Sample(stations.Y), Sample(stations.Z)), model, cancellation);
        return Vectors.Difference(exact, Sample(data)).Max(Math.Abs) / Math.Max(data.Max(Math.Abs), double.Epsilon);
    }
}
