using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static Chi2Plugins.Tests.Cases;

namespace Chi2Plugins.Tests;

/// <summary>Total variation and L1 on problems that are no surveys, and the likelihood of counts.</summary>
[Inversions]
public class AbsolutePenaltyTests
{
    [Test]
    public void The_objective_is_that_of_an_independent_solver(
        [Values("tv", "l1")] string stabilizer, [Values("exact", "large")] string path, [Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        (int wide, int high) = seed % 2 == 0 ? (6, 5) : (30, 1);
        Matrix<double> g = seed % 3 == 0 ? Gaussian(20, 30, random) : Blur(40, 30, 0.02 + (0.05 * random.NextDouble()));
        Vector<double> truth = Vector<double>.Build.Dense(30, i => stabilizer == "tv" ? i / 7 % 3 : i % 9 == 2 ? 2 : 0);
        Vector<double> data = (g * truth) + (0.1 * Gaussian(g.RowCount, random));
        (double alpha, double lower, double upper) = (1 + (8 * random.NextDouble()), seed > 3 ? 0 : -1e9, seed > 4 ? 1.5 : 1e9);
        Matrix<double> l = stabilizer == "l1" ? Differences(30, 0) : high == 1 ? Differences(30, 1)
            : Differences(high, 0).KroneckerProduct(Differences(wide, 1))
                .Stack(Differences(high, 1).KroneckerProduct(Differences(wide, 0)));
        double Objective(Vector<double> m) => Math.Pow(((g * m) - data).L2Norm() / 0.1, 2) + (alpha * alpha * (l * m).L1Norm());

        Solution solution = Solve(
            Open(g, data, 0.1) with { Mesh = high == 1 ? Mesh.Indexed(30) : Mesh.OfShape(wide, high) },
            [$"Stabilizer={stabilizer}", $"Solver:Path={path}", FormattableString.Invariant($"Estimator:Alpha={alpha}"),
                .. seed > 3 ? new[] { "Model:Lower=0" } : [], .. seed > 4 ? new[] { "Model:Upper=1.5" } : []]).Solution;

        Assert.That(solution.Converged);
        Assert.That(solution.Model, Is.All.InRange(lower, upper));
        Assert.That(Objective(Vector<double>.Build.Dense(solution.Model)),
            Is.EqualTo(Objective(PrimalDual(g / 0.1, data / 0.1, l, alpha * alpha, lower, upper))).Within(1).Percent);
    }

    [Test]
    public void Under_the_identity_l1_is_a_soft_threshold()
    {
        double[] data = [3, -0.2, 0.4, -5, 0.9, 1.5];
        InversionResult result = Solve(
            Open(Differences(6, 0), Vector<double>.Build.Dense(data), 1), "Stabilizer=l1", "Estimator:Alpha=1.4142135");

        Assert.That(result.Solution.Model, Is.EqualTo(new[] { 2, 0, 0, -4, 0, 0.5 }).Within(0.01));
        Assert.That(result.Solution.Model.Count(value => value == 0), Is.EqualTo(3));
    }

    [Test]
    public void Every_rule_finds_sharp_blocks(
        [Values("auto", "upre", "gcv", "mdp", "chi2", "lcurve", "ncp")] string estimator, [Values("exact", "large")] string path)
    {
        ProblemDefinition problem = Blocks(new Random(1));
        InversionResult result = Solve(problem, "Stabilizer=tv", $"Estimator={estimator}", $"Solver:Path={path}");

        Assert.That(result.Solution.Converged);
        Assert.That(result.RelativeError, Is.LessThan(Solve(problem, "Stabilizer:Order=1").RelativeError / 2));
    }

    [Test]
    public void The_noise_is_inferred_and_units_do_not_matter([Range(1, 3)] int seed)
    {
        ProblemDefinition problem = Blocks(new Random(seed)) with { Sigma = null };
        Solution plain = Solve(problem, "Stabilizer=tv", "Solver:Appraise=true").Solution;
        Solution scaled = Solve(problem with { Data = [.. problem.Data.Select(datum => 1e6 * datum)] }, "Stabilizer=tv").Solution;

        Assert.That(plain.InferredSigma, Is.EqualTo(0.05).Within(20).Percent);
        Assert.That(RelativeError(scaled.Model.Select(value => value / 1e6), plain.Model), Is.LessThan(1e-3));
        Assert.That(plain.Appraisal.Resolution.Sum(), Is.InRange(1, 20));
    }

    [Test]
    public void A_factor_on_the_penalty_acts_as_one_on_alpha()
    {
        var l1 = (IStabilizer)Catalog.OfKind(PluginKind.Stabilizer).Single(entry => entry.Name == "l1").Create();
        SmallProblem request = Request(Differences(2, 0), [3, -5], alpha: 1) with { Stabilizer = l1, IsAbsolute = true };
        Solution tilted =
            Cases.Solve(request with { Stabilizer = new VariedStabilizer(request.Stabilizer, new() { PenaltyFactors = [1, 2] }) });

        Assert.That(tilted.Model, Is.EqualTo(new[] { 2.5, -3 }).Within(0.01));
    }

    [Test]
    public void Huber_passes_over_a_wild_reading()
    {
        ProblemDefinition problem = Blocks(new Random(1));
        problem.Data[50] += 20;
        InversionResult result = Solve(problem, "Stabilizer=tv", "Misfit=huber");

        Assert.That(result.Solution.Converged);
        Assert.That(result.RelativeError, Is.LessThan(0.05));
    }

    [Test]
    public void Poisson_beats_least_squares_on_small_counts([Values("tikhonov", "tv")] string stabilizer, [Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        Matrix<double> g = Blur(200, 100, 0.01).NormalizeRows(1);
        double[] truth =
            [.. Enumerable.Range(0, 100).Select(i => stabilizer == "tv" ? (i / 20 % 2 * 7.0) + 1 : 4 + (3.5 * Math.Sin(i / 8.0)))];
        Vector<double> counts = (g * Vector<double>.Build.Dense(truth)).Map(mean => (double)Poisson.Sample(random, mean));
        ProblemDefinition problem = Open(g, counts, 1) with { Truth = truth, Sigma = null };
        string[] method = [$"Stabilizer={stabilizer}", "Model:Lower=0", .. stabilizer == "tv" ? [] : new[] { "Stabilizer:Order=1" }];

        InversionResult likely = Solve(problem, [.. method, "Misfit=poisson"]);
        InversionResult plain = Solve(problem with { Sigma = [.. counts.Select(count => Math.Sqrt(Math.Max(1, count)))] }, method);

        Assert.That(likely.Solution.Converged);
        Assert.That(likely.RelativeError, Is.LessThan(plain.RelativeError));
        Assert.That(likely.MisfitPerDatum, Is.EqualTo(1).Within(0.3));
    }

    /// <summary>At the minimizer, the slope of 2Σ(p − d log p) + α²‖m‖² is zero.</summary>
    [Test]
    public void Poisson_reaches_the_minimizer_of_its_likelihood()
    {
        double[] counts = [1, 4, 9, 30];
        ProblemDefinition problem = Open(Differences(4, 0), Vector<double>.Build.Dense(counts), 1) with { Sigma = null };
        double[] model = Solve(problem, "Misfit=poisson", "Estimator:Alpha=0.5", "Solver:Tolerance=1e-6").Solution.Model;

        Assert.That(model, Is.EqualTo(counts.Select(count => 2 * (Math.Sqrt(1 + count) - 1))).Within(1e-3));
        Assert.That(() => Solve(problem with { Data = [1, -2, 3, 4] }, "Misfit=poisson"),
            Throws.TypeOf<InputException>().With.Message.Contain("cannot be negative"));
    }

    private static ProblemDefinition Blocks(Random random)
    {
        Matrix<double> g = Blur(120, 60, 0.015);
        var truth = Vector<double>.Build.Dense(60, i => i / 13 % 3);
        return Open(g, (g * truth) + (0.05 * Gaussian(120, random)), 0.05) with { Truth = [.. truth] };
    }

    private static ProblemDefinition Open(Matrix<double> g, Vector<double> data, double sigma) => Problem(g, data, sigma) with
    {
        DefaultStabilizer = new Dictionary<string, string> { ["OpenEdges"] = "true" },
    };

    /// <summary>Chambolle and Pock's method, run for far longer than it needs.</summary>
    private static Vector<double> PrimalDual(
        Matrix<double> a, Vector<double> b, Matrix<double> l, double weight, double lower, double upper)
    {
        double scale = a.L2Norm() / 3, step = 0.7 / a.L2Norm(), ratio = 0.3;
        (double[][] k, int data) = (a.Stack(scale * l).ToRowArrays(), a.RowCount);
        double[] x = new double[a.ColumnCount], ahead = [.. x], dual = new double[k.Length];
        for (int count = 0; count < 30_000; count++)
        {
            double[] next = [.. x];
            for (int i = 0; i < k.Length; i++)
            {
                double moved = dual[i] + (step / ratio * Vectors.Dot(k[i], ahead));
                dual[i] = i < data
                    ? (moved - (step / ratio * b[i])) / (1 + (step / ratio / 2))
                    : Math.Clamp(moved, -weight / scale, weight / scale);
                Vectors.AddScaled(next, -step * ratio * dual[i], k[i]);
            }

            for (int j = 0; j < x.Length; j++)
            {
                double inside = Math.Clamp(next[j], lower, upper);
                (ahead[j], x[j]) = ((2 * inside) - x[j], inside);
            }
        }

        return Vector<double>.Build.Dense(x);
    }
}
