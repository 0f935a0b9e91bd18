using Chi2Plugins.Numerics;
using MathNet.Numerics.Distributions;

namespace Chi2Plugins.Solver;

/// <summary>
/// How far each cell may be off, if the last step's penalty is read as a prior. Unlike noise alone, that covers smoothing too.
/// </summary>
internal static class Posterior
{
    private const int ExactSamples = 128, LargeSamples = 12;

    /// <summary>The roots of the diagonal of σ²(AᵀA + λ²R)⁻¹, from the errors made in recovering models drawn from the prior.</summary>
    public static double[] Deviation(Iterate iterate)
    {
        Quadratic problem = iterate.Last!.Problem.TangentAt(iterate.Last.Minimum.X);
        double lambda = iterate.Last.Alpha.Lambda;
        IRegularizedInverse inverse = problem.InverseAt(lambda, problem.Unfixed());
        int samples = problem.Path.IsLarge ? LargeSamples : ExactSamples;
        var random = new Random(1);
        double[] variance = new double[problem.Centre.Length], noise = new double[problem.Data.Length];
        for (int sample = 0; sample < samples; sample++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] model = Vectors.Scaled(inverse.InvertPenalty(problem.Penalty.RandomPull(random)), 1 / lambda);
            Normal.Samples(random, noise, 0, 1);
            problem.Operator.Weighting.Project(noise);
            double[] data = Vectors.Sum(problem.Operator.Apply(model), 1, noise);
            double[] error = Vectors.Difference(inverse.Solve(data, lambda, tolerance: 0.1).X, model);
            Vectors.Scale(error, error);
            Vectors.AddScaled(variance, 1.0 / samples, error);
        }

        return Array.ConvertAll(variance, value => iterate.Noise * Math.Sqrt(value));
    }
}
