using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Numerics;

[Units]
public class LongVectorTests
{
    [Test]
    public void Products_in_tiles_are_those_of_a_matrix([Values(7, 2048, 70_001)] int length, [Values(1, 7)] int count)
    {
        var random = new Random(length + count);
        Matrix<double> basis = Cases.Gaussian(length, count, random).QR().Q;
        Vector<double> vector = Cases.Gaussian(length, random), shares = basis.TransposeThisAndMultiply(vector);
        List<double[]> list = [.. basis.ToColumnArrays()];
        double[] rest = [.. vector];
        LongVectors.Orthogonalize(rest, list);

        Assert.That(LongVectors.Dots(list, [.. vector]), Is.EqualTo(shares.ToArray()).Within(1e-10));
        Assert.That((vector - (basis * shares) - Vector<double>.Build.Dense(rest)).L2Norm(), Is.LessThan(1e-10));
    }
}
