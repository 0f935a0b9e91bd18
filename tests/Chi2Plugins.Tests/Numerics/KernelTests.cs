using System.Runtime.Intrinsics;
using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Numerics;

[Units]
public class KernelTests
{
    [Test]
    public void Products_of_every_width_match_the_plain_product([Values(1, 7, 130, 300)] int depth, [Values(1, 23, 49, 200)] int width)
    {
        var random = new Random(depth + width);
        Matrix<double> a = Cases.Gaussian(depth, width, random), b = Cases.Gaussian(depth, (width / 2) + 3, random);
        double[] expected = a.TransposeThisAndMultiply(b).ToRowMajorArray();

        RowMatrix wide = Products.Multiply<WideLanes, Vector512<double>>(Rows(a), Rows(b), false, default);
        RowMatrix portable = Products.Multiply<PortableLanes, System.Numerics.Vector<double>>(Rows(a), Rows(b), false, default);
        var gram = Matrix<double>.Build.DenseOfRowMajor(width, width, Products.Gram(Rows(a), default).Entries);

        Assert.That(Cases.RelativeError(wide.Entries, expected), Is.LessThan(1e-14));
        Assert.That(Cases.RelativeError(portable.Entries, expected), Is.LessThan(1e-14));
        Assert.That((gram - a.TransposeThisAndMultiply(a)).LowerTriangle().InfinityNorm(), Is.LessThan(1e-10));
    }

    [Test]
    public unsafe void Single_products_of_every_width_match_the_plain_product([Values(1, 5, 6, 20)] int rows, [Values] bool isWide)
    {
        const int Depth = 9, Columns = 2 * FloatMatrix.Panel;
        var random = new Random(rows);
        Matrix<double> a = Cases.Gaussian(rows, Depth, random), b = Cases.Gaussian(Depth, Columns, random);
        float[] product = new float[rows * Columns];
        fixed (float* left = a.ToSingle().ToRowMajorArray(), right = b.ToSingle().ToRowMajorArray(), result = product)
        {
            Action<FloatMatrix, FloatMatrix, FloatMatrix, int, int, int> multiply = isWide
                ? FloatMatrix.Multiply<WideFloats, Vector512<float>>
                : FloatMatrix.Multiply<PortableFloats, System.Numerics.Vector<float>>;
            multiply(new(left, Depth), new(right, Columns), new(result, Columns), rows, Depth, Columns);
        }

        Assert.That(product, Is.EqualTo((a * b).ToRowMajorArray()).Within(1e-5));
    }

    [Test]
    public unsafe void Convolutions_agree_at_every_width([Values(1, -1)] int sign)
    {
        var random = new Random(1);
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
        var axis = new PlaneAxis(63, [.. Enumerable.Range(0, 63).Select(i => (i, new[] { 1.0 }))]);
        (var basis, var band) = (new PlaneBasis(axis, axis), Band.Covering(axis.Waves, axis.Waves));
        var kernel = new PlaneKernel(Draw(basis.PlaneSize), basis, (63, 63), band, tolerance: 0);
        (float[] wide, float[] portable) = (new float[band.Size], new float[band.Size]);
        fixed (float* source = Draw(band.Size), first = wide, second = portable)
        {
            kernel.AddProduct<WideFloats, Vector512<float>>(source, band.Width, first, band.Width, sign, (0, band.Y));
            kernel.AddProduct<PortableFloats, System.Numerics.Vector<float>>(source, band.Width, second, band.Width, sign, (0, band.Y));
        }

        Assert.That(wide, Has.None.Zero);
        Assert.That(wide, Is.EqualTo(portable).Within(1e-6));
    }

    [Test]
    public void Vector_operations_match_scalar_loops([Values(0, 1, 5, 8, 31, 32, 77)] int length)
    {
        var random = new Random(length);
        double[] a = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())], b = [.. a.Select(_ => random.NextDouble())];
        double[] product = [.. a];
        Vectors.Scale(product, b);

        Assert.That(Vectors.Dot(a, b), Is.EqualTo(a.Zip(b, (x, y) => x * y).Sum()).Within(1e-13));
        Assert.That(Vectors.Sum(a, 3, b), Is.EqualTo(a.Zip(b, (x, y) => x + (3 * y))).Within(1e-15));
        Assert.That(product, Is.EqualTo(a.Zip(b, (x, y) => x * y)));
    }

    [Test]
    public void Ridge_factorizations_match_the_svd([Values(1, 2, 12, 40)] int rows, [Values(1, 12, 33)] int columns, [Values] bool gram)
    {
        var random = new Random((100 * rows) + columns);
        Matrix<double> h = Cases.Gaussian(rows, columns, random);
        Vector<double> b = Cases.Gaussian(rows, random), expected = Cases.Stacked(h, b, Cases.Differences(columns, 0), 0.7);
        var svd = h.Svd();

        IRidgeFactorization ridge = gram
            ? new GramFactorization(Rows(h.Transpose()), default)
            : SingularFactorization.Compute(Rows(h.Transpose()), 1e-12, default);
        (double[] values, double[] energy) = ridge.Project([.. b]);

        Assert.That(values, Is.EqualTo(svd.S.ToArray()).Within(1e-9));
        Assert.That(energy, Is.EqualTo(svd.U.TransposeThisAndMultiply(b).Take(values.Length).Select(s => s * s)).Within(1e-8));
        Assert.That(ridge.Solve([.. b], 0.7), Is.EqualTo(expected.ToArray()).Within(1e-11));
        Assert.That(ridge.Residual([.. b], 0.7), Is.EqualTo((b - (h * expected)).ToArray()).Within(1e-11));
    }

    [Test]
    public void A_reduction_that_is_shared_among_threads_solves_its_system()
    {
        var random = new Random(1);
        Matrix<double> thin = Cases.Gaussian(20, 1103, random), k = thin.TransposeThisAndMultiply(thin);
        Vector<double> x = Cases.Gaussian(1103, random);

        double[] solved = new HouseholderReduction(Rows(k), default).Solve([.. (k * x) + (3 * x)], shift: 3);

        Assert.That(solved, Is.EqualTo(x.ToArray()).Within(1e-10));
    }

    [Test]
    public void A_sketch_resolves_singular_values_that_a_gram_matrix_loses()
    {
        Matrix<double> h = Cases.Blur(90, 120, 1);
        double[] expected = [.. h.Svd(false).S.Where(value => value > 1e-8)];

        double[] values = SingularFactorization.TryLowRank(Rows(h.Transpose()), 1e-12, default).Project(new double[90]).Values;

        Assert.That(expected[^1] / expected[0], Is.LessThan(1e-8));
        Assert.That(values.Take(expected.Length), Is.EqualTo(expected).Within(0.1).Percent);
        Assert.That(SingularFactorization.TryLowRank(Rows(Cases.Gaussian(90, 120, new Random(1))), 1e-12, default), Is.Null);
    }

    private static RowMatrix Rows(Matrix<double> matrix)
    {
        var rows = new RowMatrix(matrix.RowCount, matrix.ColumnCount);
        matrix.ToRowMajorArray().CopyTo(rows.Entries, 0);
        return rows;
    }
}
