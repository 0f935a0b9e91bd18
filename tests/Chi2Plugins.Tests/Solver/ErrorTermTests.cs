using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using Chi2Plugins.Stabilizers;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

/// <summary>Terms of the errors and weights of penalties, against dense formulas.</summary>
[Units]
public class ErrorTermTests
{
    private static double Correlation(double square) => Math.Pow(1 + square, -1.5);

    /// <summary>Up to 21 data, each leans on all the earlier ones, and the whitening is exact.</summary>
    [Test]
    public void Whitening_inverts_the_covariance_and_splits_a_residual_as_kriging_does([Range(1, 5)] int seed)
    {
        (Whitening whitening, Matrix<double> white, Matrix<double>[] terms) = Errors(21, new Random(seed));
        Matrix<double> covariance = terms.Aggregate(white, (sum, term) => sum + term), w = Dense(21, whitening.Apply);
        Vector<double> residual = Cases.Gaussian(21, new Random(seed)), pull = covariance.Solve(residual);

        Assert.That((w.Transpose() * w / 0.25).ToArray(), Is.EqualTo(covariance.Inverse().ToArray()).Within(1e-9));
        Assert.That(Dense(21, whitening.ApplyTransposed).ToArray(), Is.EqualTo(w.Transpose().ToArray()).Within(1e-12));
        Assert.That(whitening.Colour([.. w * residual]), Is.EqualTo(residual.ToArray()).Within(1e-9));
        Assert.That(whitening.WhitePart([.. w * residual]), Is.EqualTo((white * pull).ToArray()).Within(1e-9));
        Assert.That(whitening.Parts([.. residual]), Is.EqualTo(terms.Select(term => (term * pull).ToArray())).Within(1e-9));
    }

    [Test]
    public void Many_data_are_whitened_nearly([Range(1, 3)] int seed)
    {
        (Whitening whitening, Matrix<double> white, Matrix<double>[] terms) = Errors(200, new Random(seed));
        Matrix<double> w = Dense(200, whitening.Apply), left = w * terms.Aggregate(white, (sum, term) => sum + term) * w.Transpose() / 0.25;

        Assert.That(left.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real), Has.All.InRange(0.7, 1.4));
    }

    /// <summary>For groups of one size, the likeliest variances follow from the mean squares within and between them.</summary>
    [Test]
    public void The_evidence_is_greatest_where_the_analysis_of_variance_says([Range(1, 5)] int seed)
    {
        var random = new Random(seed);
        int[] all = [.. Enumerable.Range(0, 120)];
        double[] offsets = [.. Cases.Gaussian(20, random)];
        double[] data = [.. Cases.Gaussian(120, random).Select((e, i) => e + (3 * offsets[i / 6]))];
        double within = data.Chunk(6).Sum(group => group.Sum(value => Math.Pow(value - group.Average(), 2))) / 100;
        double between = data.Chunk(6).Average(group => Math.Pow(group.Average(), 2)) - (within / 6);
        var groups = CovarianceKernel.Of(ErrorTerm.Offsets("lines", [.. all.Select(i => i / 6)]), 0, all);
        var white = CovarianceKernel.OfDiagonal([.. all.Select(_ => 1.0)]);
        VarianceComponent[] At(double first, double second) => [new(white, new(first, 1e-9, 1e9)), new(groups, new(second, 1e-9, 1e9))];
        double Deviance(VarianceComponent[] components) => new Reml([data], components).Deviance;

        Assert.That(Deviance(Reml.Maximize([data], At(100, 0.01))), Is.EqualTo(Deviance(At(within, between))).Within(0.3));
    }

    [Test]
    public void Any_problem_can_have_its_offsets_found([Values] bool isLarge, [Range(1, 2)] int seed)
    {
        var random = new Random(seed);
        Matrix<double> g = Cases.Blur(200, 40, 0.05);
        Vector<double> signal = g * Vector<double>.Build.Dense(40, j => Math.Exp(-Math.Pow((j - 15) / 5.0, 2)));
        double[] days = [.. Cases.Gaussian(8, random)], offsets = [.. Enumerable.Range(0, 200).Select(i => days[i % 8] - days.Average())];
        Solution Solve(double size) => Cases.Solve(
            Cases.Request(g, signal.Zip(0.05 * Cases.Gaussian(200, random)).Select((d, i) => d.First + d.Second + (size * offsets[i]))) with
            {
                Sigma = null,
                Estimator = new Estimators.AutoEstimator { Options = { NoiseFloor = 1e-3 } },
                Terms = [ErrorTerm.Offsets("days", [.. Enumerable.Range(0, 200).Select(i => i % 8)])],
                Options = new() { Path = isLarge ? PathChoice.Large : PathChoice.Exact },
            });
        (Solution untidy, Solution tidy) = (Solve(0.5), Solve(0));

        // What all days share could as well be the model's.
        double[] found = untidy.Parts.Single().Values;
        Assert.That(found.Select(value => value - found.Average()), Is.EqualTo(Vectors.Scaled(offsets, 0.5)).Within(0.05));
        Assert.That(new[] { untidy.InferredSigma, tidy.InferredSigma }, Has.All.EqualTo(0.05).Within(20).Percent);
        Assert.That(tidy.Weights["days"], Is.Zero, "It is left out where the data do not need it");
    }

    [Test]
    public void Correlated_errors_that_no_model_explains_are_found([Range(1, 3)] int seed)
    {
        // The data are white noise of the given σ and as much of correlated errors, and the operator's columns are like neither.
        var random = new Random(seed);
        var errors = Matrix<double>.Build.Dense(200, 200, (i, j) => Correlation(Math.Pow((i - j) / 6.0, 2)) + (i == j ? 1 : 0));
        Vector<double> data = errors.Cholesky().Factor * Cases.Gaussian(200, random);
        double[][] places = [[.. Enumerable.Range(0, 200).Select(i => (double)i)]];
        SmallProblem request = Cases.Request(Cases.Gaussian(200, 20, random), data) with
        {
            Estimator = new Estimators.AutoEstimator(),
            Terms = [ErrorTerm.Correlated("cover", places, Correlation, 2, 12)],
        };
        SizedTerm found = Cases.Solve(request).Errors.Correlated;

        Assert.That(found.Size, Is.EqualTo(1).Within(40).Percent);
    }

    [Test]
    public void Smooth_data_that_a_model_cannot_fit_are_not_white_noise([Range(1, 3)] int seed)
    {
        // Neighbours differ by under 0.05, and the operator's columns are like nothing in the data.
        double[] places = [.. Enumerable.Range(0, 200).Select(i => (double)i)];
        Vector<double> data = Vector<double>.Build.Dense(200, i => Math.Sin((i / 20.0) + seed));
        SmallProblem request = Cases.Request(Cases.Gaussian(200, 20, new Random(seed)), data) with
        {
            Sigma = null,
            Estimator = new Estimators.AutoEstimator(),
            Terms = [ErrorTerm.Shapes("level", [[.. places.Select(_ => 1.0)]], isRegional: true)],
            Stations = [places],
        };

        Assert.That(Cases.Solve(request).InferredSigma, Is.LessThan(0.05));
    }

    [Test]
    public void An_auto_weight_is_the_likeliest([Values] bool isLarge, [Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        Matrix<double> g = 100 * Matrix<double>.Build.DenseIdentity(150), slope = Cases.Differences(150, 1);
        Matrix<double> Prior(double weight) => (Matrix<double>.Build.DenseIdentity(150) + (weight * slope.Transpose() * slope)).Inverse();
        Vector<double> data = (g * Prior(10).Cholesky().Factor * Cases.Gaussian(150, random)) + Cases.Gaussian(150, random);
        Solution solution = Cases.Solve(Cases.Request(g, data) with
        {
            Estimator = new Estimators.AutoEstimator(),
            Stabilizer = new StabilizerSum(
                [new("size", new TikhonovStabilizer(), 1), new("slope", new TikhonovStabilizer { Options = { Order = 1 } }, null)]),
            Options = new() { Path = isLarge ? PathChoice.Large : PathChoice.Exact },
        });

        // The noise is slight, so the scale can be profiled out.
        double Deviance(double weight) => (150 * Math.Log(data * Prior(weight).Solve(data))) + Prior(weight).Cholesky().DeterminantLn;
        double least = Enumerable.Range(-10, 40).Min(step => Deviance(Math.Pow(10, step / 10.0)));
        Assert.That(Deviance(solution.Weights["slope"]), Is.LessThan(least + 1));
    }

    private static Matrix<double> Dense(int size, Action<Span<double>> apply)
    {
        double[][] columns = Matrix<double>.Build.DenseIdentity(size).ToColumnArrays();
        Array.ForEach(columns, column => apply(column));
        return Matrix<double>.Build.DenseOfColumnArrays(columns);
    }

    /// <summary>White noise from 0.5 up and a term of each kind, with their covariances.</summary>
    private static (Whitening Whitening, Matrix<double> White, Matrix<double>[] Terms) Errors(int count, Random random)
    {
        double[] Uniform() => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        (double[] x, double[] y, double[] variances) = (Uniform(), Uniform(), [.. Uniform().Select(value => 1 + value)]);
        SizedTerm[] terms =
        [
            new(ErrorTerm.Shapes("plane", [x, y]), 30),
            new(ErrorTerm.Correlated("cover", [x, y], Correlation, 0.01, 1), 1.5, 0.2),
            new(ErrorTerm.Offsets("lines", [.. Enumerable.Range(0, count).Select(i => i % 4)]), 2),
        ];
        Matrix<double> Of(Func<int, int, double> entry) => Matrix<double>.Build.Dense(count, count, entry);
        double meanSquare = x.Zip(y, (a, b) => (a * a) + (b * b)).Average();
        return (new Whitening(new ErrorModel(0.5, terms), variances), Of((i, j) => i == j ? 0.25 * variances[i] : 0), [
            Of((i, j) => 900 * ((x[i] * x[j]) + (y[i] * y[j])) / meanSquare),
            Of((i, j) => 2.25 * Correlation(Math.Pow(double.Hypot(x[i] - x[j], y[i] - y[j]) / 0.2, 2))),
            Of((i, j) => i % 4 == j % 4 ? 4 : 0)]);
    }
}
