using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class IllConditionedBoundsTests
{
    private const int Seeds = 25;

    [Test]
    public void The_exact_path_reaches_the_minimum_of_an_independent_solver([Range(0, 2)] int order, [Values(2, 6, 9, 12)] int decades)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            (Solution solution, double excess) = Compare(seed, order, decades, PathChoice.Exact);
            Assert.That(solution.Converged, $"Seed {seed}");
            Assert.That(excess, Is.Zero.Within(1e-3), $"Seed {seed}");
        }
    }

    [Test]
    public void The_large_path_reaches_the_minimum_or_says_that_it_did_not([Range(0, 2)] int order, [Values(2, 6, 12)] int decades)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            (Solution solution, double excess) = Compare(seed, order, decades, PathChoice.Large);
            if (solution.Converged || decades == 2)
            {
                Assert.That(solution.Converged, $"Seed {seed}");
                Assert.That(excess, Is.Zero.Within(1e-3), $"Seed {seed}");
            }
            else
            {
                Assert.That(solution.Findings.Select(finding => finding.Code), Has.Member("not-minimized"), $"Seed {seed}");
            }
        }
    }

    /// <summary>The solution of a random problem, and by what share its objective exceeds that of the independent solver.</summary>
    private static (Solution Solution, double Excess) Compare(int seed, int order, int decades, PathChoice path)
    {
        var random = new Random((1000 * seed) + (20 * order) + decades);
        int rows = random.Next(8, 50), columns = random.Next(6, 36);
        Matrix<double> g = WithCondition(seed % 2 == 0 ? Cases.Gaussian(rows, columns, random) : Cases.Blur(rows, columns, 0.3), decades);
        double noise = Math.Pow(10, -1 - (5 * random.NextDouble())), alpha = Math.Pow(10, -decades * random.NextDouble());
        double phase = 6 * random.NextDouble(), top = seed % 3 == 0 ? 0.8 : double.PositiveInfinity;
        var truth = Vector<double>.Build.Dense(columns, j => Math.Max(0, Math.Sin(phase + (9.0 * j / columns))));
        Vector<double> d = (g * truth) + (noise * Cases.Gaussian(rows, random));
        double[] lower = [.. truth.Select(_ => seed % 5 == 0 && random.Next(4) == 0 ? double.NegativeInfinity : 0)];
        double[] upper = [.. truth.Select(_ => top)];

        Solution solution = Cases.Solve(
            Cases.Request(g, d, order, alpha) with { Lower = lower, Upper = upper, Options = new() { Path = path } });

        Matrix<double> stacked = g.Stack(alpha * Cases.Differences(columns, order));
        var padded = Vector<double>.Build.Dense(stacked.RowCount, i => i < rows ? d[i] : 0);
        double Objective(Vector<double> x) => Math.Pow(((stacked * x) - padded).L2Norm(), 2);
        double least = Objective(BoundedLeastSquares.Solve(stacked, padded, lower, upper));
        return (solution, (Objective(Vector<double>.Build.Dense(solution.Model)) / least) - 1);
    }

    /// <summary>A matrix with the same singular vectors, and singular values that fall evenly from 1 over some decades.</summary>
    private static Matrix<double> WithCondition(Matrix<double> matrix, int decades)
    {
        var svd = matrix.Svd();
        int rank = svd.S.Count;
        double Value(int i) => Math.Pow(10, -decades * i / (rank - 1.0));
        return svd.U * Matrix<double>.Build.DenseDiagonal(matrix.RowCount, matrix.ColumnCount, Value) * svd.VT;
    }
}
