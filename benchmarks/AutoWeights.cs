using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using MathNet.Numerics.Distributions;

namespace Chi2Plugins.Benchmarks;

/// <summary>Compares an <c>auto</c> weight in a sum of stabilizers with the best fixed one, on blurred signals.</summary>
internal static class AutoWeights
{
    private const int Cells = 120, Draws = 20, FirstFreshSeed = 101;

    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);

    public static void Run()
    {
        (string Sum, int Order, Func<Random, double[]> Signal)[] problems =
        [
            ("tikhonov + {0}*tv", 0, Blocks),
            ("tikhonov + {0}*tv", 2, random => Vectors.Sum(Blocks(random), 1, Bumps(random, width: 15))),
            ("l1 + {0}*tikhonov", 1, random => Bumps(random, width: 2.5)),
            ("l1 + {0}*tv", 0, Blocks),
            ("ms + {0}*tv", 0, Blocks),
        ];
        double[] ratios = [.. problems.Select(problem => Compare(problem.Sum, problem.Order, problem.Signal))];
        Console.WriteLine($"  On average {ratios.Average():F2} times the error of the best fixed weight");
    }

    private static double Compare(string sum, int order, Func<Random, double[]> signal)
    {
        double MeanError(string weight) => FieldAccuracy.Each(
            [.. Enumerable.Range(FirstFreshSeed, Draws)],
            seed => Error(string.Format(null, sum, weight), order, signal, new Random(seed))).Average();

        double[] errors = [.. Enumerable.Range(-6, 13).Select(step => MeanError($"{Math.Pow(10, step / 2.0):0.#####}"))];
        double auto = MeanError("auto");
        Console.WriteLine($"  {string.Format(null, sum, "auto"),-20} order {order}: {auto:F3}; fixed at 0.001 {errors[0]:F3}, "
            + $"at best {errors.Min():F3}, at 1000 {errors[^1]:F3}; ratio {auto / errors.Min():F2}");
        return auto / errors.Min();
    }

    private static double Error(string stabilizer, int order, Func<Random, double[]> signal, Random random)
    {
        var blur = MatrixOperator.Create(Cells, Cells, (i, j) => Math.Exp(-Math.Pow((i - j) / 5.0, 2)));
        (double[] truth, double[] data) = (signal(random), new double[Cells]);
        blur.Apply(truth, data);
        double sigma = 0.02 * data.Max(Math.Abs);
        var problem = new ProblemDefinition
        {
            Operator = blur,
            Mesh = Mesh.Indexed(Cells),
            Data = Array.ConvertAll(data, datum => Normal.Sample(random, datum, sigma)),
            Sigma = [.. data.Select(_ => sigma)],
        };
        Settings settings = Settings.From([new("Stabilizer", stabilizer), new("Stabilizer:Order", $"{order}")], "");
        double[] model = GaussNewton.Solve(new RunPlan(settings, Catalog, problem).Prepare(problem).Sets[0].Problem).Model;
        return Vectors.Norm(Vectors.Difference(model, truth)) / Vectors.Norm(truth);
    }

    private static double[] Blocks(Random random) =>
        Three(random, (offset, size) => Math.Abs(offset) < 2 + (6 * size) ? 1 : 0);

    private static double[] Bumps(Random random, double width) =>
        Three(random, (offset, size) => Math.Exp(-Math.Pow(offset / (width * (0.7 + size)), 2)));

    /// <summary>Three features at random places, given a shape as a function of the distance and of a size from 0 to 1.</summary>
    private static double[] Three(Random random, Func<double, double, double> shape)
    {
        (int Place, double Size, double Height)[] features =
            [.. Enumerable.Range(0, 3).Select(_ => (random.Next(12, Cells - 12), random.NextDouble(), 0.5 + random.NextDouble()))];
        return [.. Enumerable.Range(0, Cells).Select(cell => features.Sum(each => each.Height * shape(cell - each.Place, each.Size)))];
    }
}
