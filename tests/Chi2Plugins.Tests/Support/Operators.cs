namespace Chi2Plugins.Tests;

internal static class Operators
{
    /// <summary>Checks ⟨Gx, y⟩ = ⟨x, Gᵀy⟩, and that a copied column is the response of its cell.</summary>
    public static void AssertConsistent(ILinearOperator g, double tolerance = 1e-12)
    {
        var random = new Random(g.Columns);
        double[] x = [.. Cases.Gaussian(g.Columns, random)], y = [.. Cases.Gaussian(g.Rows, random)], gx = [.. y], gty = [.. x];
        g.Apply(x, gx);
        g.ApplyTransposed(y, gty);
        double scale = Math.Sqrt(gx.Sum(value => value * value) * y.Sum(value => value * value));
        Assert.That(gx.Zip(y, (a, b) => a * b).Sum(), Is.EqualTo(x.Zip(gty, (a, b) => a * b).Sum()).Within(tolerance * scale));

        double[] unit = new double[g.Columns], column = [.. y];
        unit[g.Columns / 3] = 1;
        g.Apply(unit, gx);
        g.CopyColumn(g.Columns / 3, column);
        Assert.That(column, Is.EqualTo(gx).Within(tolerance * gx.Max(Math.Abs)));
    }

    /// <summary>The adjoint identity alone, for operators whose products are in single precision.</summary>
    public static void AssertAdjoint(ILinearOperator g, double tolerance)
    {
        var random = new Random(1);
        double[] x = [.. Cases.Gaussian(g.Columns, random)], y = [.. Cases.Gaussian(g.Rows, random)];
        double[] data = new double[g.Rows], model = new double[g.Columns];
        g.Apply(x, data);
        g.ApplyTransposed(y, model);
        static double Dot(double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Sum();
        Assert.That(Dot(x, model), Is.EqualTo(Dot(data, y)).Within(tolerance * Math.Sqrt(Dot(data, data) * Dot(y, y))));
    }
}
