using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Units]
public class BoundsTests
{
    [Test]
    public void The_bounded_solve_meets_its_optimality_conditions([Range(0, 2)] int order, [Values] bool illPosed)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int rows = random.Next(4, 40), columns = random.Next(4, 60);
            double alpha = Math.Pow(10, (3 * random.NextDouble()) - 2);
            Matrix<double> g = illPosed ? Cases.Blur(rows, columns, 0.15) : Cases.Gaussian(rows, columns, random);
            Matrix<double> l = Cases.Differences(columns, order);
            Vector<double> d = (g * Cases.Gaussian(columns, random)) + (0.1 * Cases.Gaussian(rows, random));
            Vector<double> reference = 0.2 * Cases.Gaussian(columns, random);
            double[] lower =
                [.. reference.Select(_ => seed % 3 == 0 ? 0 : random.Next(4) == 0 ? double.NegativeInfinity : -random.NextDouble())];
            double[] upper =
                [.. lower.Select(low => seed % 2 == 0 ? double.PositiveInfinity : random.Next(10) == 0 && low > -1 ? low : 0.5)];

            Solution solution = Cases.Solve(
                Cases.Request(g, d, order, alpha) with { Lower = lower, Upper = upper, Reference = [.. reference] });

            // A step down the gradient, projected on the box, must go nowhere.
            var x = Vector<double>.Build.Dense(solution.Model);
            Vector<double> gradient = g.TransposeThisAndMultiply((g * x) - d)
                + (alpha * alpha * l.TransposeThisAndMultiply(l * (x - reference)));
            double[] moved = [.. x.Select((value, j) => Math.Clamp(value - gradient[j], lower[j], upper[j]))];
            Assert.That(moved, Is.EqualTo(solution.Model).Within(1e-7), $"seed {seed}");
            Assert.That(solution.Converged, $"seed {seed}");
        }
    }
}
