using System.Diagnostics;
using System.Numerics;
using Chi2Plugins.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Benchmarks;

/// <summary>The hand-written kernels against Math.NET's managed ones, which is the reason that they exist.</summary>
internal static class Kernels
{
    public static void Run()
    {
        Matrix<double> tall = Matrix<double>.Build.Random(2000, 500, seed: 1), gram = tall.TransposeThisAndMultiply(tall);
        Matrix<double> smooth = Matrix<double>.Build.Dense(1000, 400, (i, j) => 1 / (1 + Math.Pow((i / 1000.0) - (j / 400.0), 2)));
        double[] data = [.. gram.Row(0)];
        Compare("Gram matrix, 2000 × 500", () => Products.Gram(Rows(tall), default), () => tall.TransposeThisAndMultiply(tall));
        Compare("Spectrum, 500 × 500", () => new HouseholderReduction(Rows(gram), default).T.Decompose(data), () =>
            gram.Evd(Symmetricity.Symmetric));
        Compare("Low-rank SVD, 1000 × 400", () => SingularFactorization.TryLowRank(Rows(smooth), 1e-12, default), () => smooth.Svd());
        CompareFft(cells: 40, layers: 15, stations: 30);
        CompareFft(cells: 200, layers: 25, stations: 200);
    }

    // Math.NET is charged only for the transforms of the layers, two at a time, at the power of two that suits it best.
    private static void CompareFft(int cells, int layers, int stations)
    {
        int side = cells + stations - 1, length = (int)BitOperations.RoundUpToPowerOf2((uint)side);
        double[] kernel = MathNet.Numerics.Generate.Normal(side * side * layers, 0, 1), plane = new double[stations * stations];
        var correlation = new LayeredCorrelation(kernel, (cells, cells, layers), (stations, stations));
        var line = new Complex[length];
        Compare($"fft product, {cells} × {cells} × {layers}", () => correlation.Apply(kernel, plane), () =>
        {
            for (int count = (layers + 1) / 2 * (cells + length); count > 0; count--)
            {
                Fourier.Forward(line, FourierOptions.NoScaling);
            }
        });
    }

    private static RowMatrix Rows(Matrix<double> matrix)
    {
        var rows = new RowMatrix(matrix.RowCount, matrix.ColumnCount);
        matrix.ToRowMajorArray().CopyTo(rows.Entries, 0);
        return rows;
    }

    private static void Compare(string name, Action ours, Action theirs)
    {
        (double own, double library) = (Best(ours), Best(theirs));
        Console.WriteLine($"  {name,-28}{own,8:F1} ms   Math.NET {library,8:F1} ms   {library / own:F0} times faster");
    }

    private static double Best(Action work) => Enumerable.Range(0, 4).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    });
}
