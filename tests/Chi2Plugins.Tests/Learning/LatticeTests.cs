using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;
using Chi2Plugins.Training;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Learning;

/// <summary>The parts of the learned prior, against closed forms and brute force.</summary>
[Units]
public class LatticeTests
{
    private static readonly SurveyLattice Lattice =
        new(new(LatticeShape.Map, [new(PrismKernel.Gravity, new Points([0, 3200], [500, 2000], [0, 0]), null)], (x, _) => x / 20));

    [Test]
    public void Products_in_single_precision_agree_with_dense_ones([Values(5, 700)] int rows, [Values(1, 45)] int columns)
    {
        var random = new Random(rows + columns);
        Matrix<double> a = Cases.Gaussian(rows, columns, random), right = Cases.Gaussian(columns, 7, random);
        Matrix<double> tall = Cases.Gaussian(rows, 33, random);
        var gram = new RowMatrix(columns, columns);

        Floats(a).AddGramTo(gram);

        Assert.That(Entries(Floats(a).Times(Floats(right))), Is.EqualTo((a * right).ToRowMajorArray()).Within(1e-4));
        Assert.That(Entries(Floats(a).TransposedTimes(Floats(tall))), Is.EqualTo((a.Transpose() * tall).ToRowMajorArray()).Within(1e-3));
        Assert.That(gram.Entries, Is.EqualTo((a.Transpose() * a).LowerTriangle().ToRowMajorArray()).Within(1e-3));
    }

    [Test]
    public void The_Markov_priors_covariance_falls_exponentially_along_each_axis([Values(0, 13_579, 31_999)] int source)
    {
        Mesh mesh = Lattice.Mesh;
        float[] deviations = [.. Enumerable.Range(0, mesh.Count).Select(cell => 1f + (cell % 3))];
        var column = new DenseFloats(mesh.Count, 1);
        column[source][0] = 1;

        new MarkovPrior(Lattice.Shape, deviations, levelRange: 3, uprightRange: 2).Apply(column);

        double Apart(int cell, int axis) => Math.Abs(mesh.Position(cell, axis) - mesh.Position(source, axis));
        double Covariance(int cell) =>
            deviations[cell] * deviations[source] * Math.Exp(-((Apart(cell, 0) + Apart(cell, 1)) / 3) - (Apart(cell, 2) / 2));
        Assert.That(Entries(column).Select((value, cell) => Math.Abs(value - Covariance(cell))).Max(), Is.LessThan(1e-5));
    }

    [Test]
    public void A_convolution_is_the_sum_over_each_neighbourhood([Values(4, 8)] int side)
    {
        var random = new Random(side);
        Matrix<double> planes = Cases.Gaussian(3, side * side, random), weights = Cases.Gaussian(2, 9 * 3, random);
        float[] bias = [0.5f, -0.25f];
        double Sum(int output, int x, int y) => bias[output] + (
            from north in Enumerable.Range(-1, 3).Where(step => y + step >= 0 && y + step < side)
            from east in Enumerable.Range(-1, 3).Where(step => x + step >= 0 && x + step < side)
            from plane in Enumerable.Range(0, 3)
            select weights[output, (9 * (north + 1)) + (3 * (east + 1)) + plane] * planes[plane, x + east + (side * (y + north))]).Sum();

        double[] found = Entries(new Convolution(Floats(weights), bias).Rectified(Floats(planes), side));

        IEnumerable<double> expected = found.Select((_, at) => Math.Max(0, Sum(at / (side * side), at % side, at / side % side)));
        Assert.That(found, Is.EqualTo(expected).Within(1e-5));
    }

    [Test]
    public void Resampling_is_exact_for_a_linear_function_and_continues_the_edges()
    {
        static double Linear(double x, double y, double z) => x - (2 * y) + (3 * z);
        double At(Mesh mesh, int cell) => Linear(mesh.Centre(cell, 0), mesh.Centre(cell, 1), mesh.Centre(cell, 2));
        double[] core = [.. Enumerable.Range(0, Lattice.Mesh.Count).Where(Lattice.IsInCore).Select(cell => At(Lattice.Mesh, cell))];
        double[] Resampled(Mesh mesh) => new Resampling(Lattice, mesh, isConfined: false).Of(core);
        Mesh Box(double west, double east) =>
            new([Axis.Uniform(new("x"), west, east, 7), Axis.Uniform(new("y"), 0, 2500, 5), Axis.Uniform(new("z"), 100, -1200, 9)]);
        Mesh inside = Box(100, 3000), beyond = Box(4000, 9000);

        Assert.That(Resampled(inside), Is.EqualTo(Enumerable.Range(0, inside.Count).Select(cell => At(inside, cell))).Within(1e-8));
        Assert.That(Resampled(beyond)[3], Is.EqualTo(Linear(3150, beyond.Centre(3, 1), beyond.Centre(3, 2))).Within(1e-8));
    }

    [Test]
    public void The_simulator_gives_the_same_finite_examples_from_a_seed([Values] bool isSection)
    {
        LatticeShape shape = isSection ? LatticeShape.Section : LatticeShape.Map;
        Half[] Drawn() => [.. Examples.Under(shape, new Random(3), count: 4).SelectMany(example => example)];

        Half[] first = Drawn();

        Assert.That(first, Has.Length.EqualTo(4 * Examples.PlanesOf(shape) * shape.CoreColumns));
        Assert.That(first.All(Half.IsFinite));
        Assert.That(Drawn().SequenceEqual(first));
    }

    private static DenseFloats Floats(Matrix<double> matrix)
    {
        var floats = new DenseFloats(matrix.RowCount, matrix.ColumnCount);
        foreach ((int row, int column, double value) in matrix.EnumerateIndexed())
        {
            floats[row][column] = (float)value;
        }

        return floats;
    }

    private static double[] Entries(DenseFloats matrix) =>
        [.. Enumerable.Range(0, matrix.Rows).SelectMany(row => matrix[row].ToArray()).Select(value => (double)value)];
}
