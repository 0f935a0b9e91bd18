using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Fits the slopes of an operator along its parameters to a residual.</summary>
/// <remarks>
/// Each step of the loop is solved with the slopes projected out, so the model has already made way for the parameters when they are
/// fitted. That is variable projection (Golub and Pereyra 1973). A parameter that the data do not see stays within 1 of
/// where it was.
/// </remarks>
internal static class VariableProjection
{
    /// <summary>
    /// The slopes, less any change in the size of the weighted data. A larger response needs less of a model, so the penalty would
    /// otherwise pull the parameters towards it.
    /// </summary>
    public static double[][] Shapes(Slope[] slopes, DataWeighting weighting) => Array.ConvertAll(slopes, slope =>
    {
        double[] data = [.. slope.Data], change = [.. slope.Change];
        weighting.Apply(data);
        weighting.Apply(change);
        double size = Vectors.SquaredNorm(data);
        return Vectors.Sum(slope.Change, size > 0 ? -Vectors.Dot(change, data) / size : 0, slope.Data);
    });

    /// <summary>With the model held.</summary>
    /// <param name="shapes">The shapes.</param>
    /// <param name="weighting">W, which must not remove them.</param>
    /// <param name="residual">The model's weighted residual.</param>
    /// <param name="sigma">Its noise.</param>
    public static SlopeFit Fit(double[][] shapes, DataWeighting weighting, double[] residual, double sigma) =>
        Fit(shapes, weighting, residual, sigma, white => white);

    /// <summary>With the model free to make way, under the last step's penalty.</summary>
    public static SlopeFit Test(Slope[] slopes, WeightedProblem weighted, Iterate iterate)
    {
        Step last = iterate.Last!;
        Quadratic problem = last.Problem with { Operator = weighted.Forward };
        DataKernel kernel = (last with { Problem = problem }).Kernel();
        double[] Unfitted(double[] white) => kernel.Unfitted(white, last.Alpha.Lambda);
        DataWeighting weighting = problem.Operator.Weighting;
        return Fit(Shapes(slopes, weighting), weighting, weighted.Residual(iterate.Model), iterate.Noise, Unfitted);
    }

    private static SlopeFit Fit(double[][] shapes, DataWeighting weighting, double[] residual, double sigma, Func<double[], double[]> left)
    {
        double[][] white = Array.ConvertAll(shapes, shape => Vectors.Scaled(shape, 1 / sigma));
        Array.ForEach(white, shape => weighting.Apply(shape));
        var information = new RowMatrix(white.Length, white.Length);
        foreach ((int i, double[] rest) in white.Select(left).Index())
        {
            Array.ConvertAll(white, other => Vectors.Dot(rest, other)).CopyTo(information[i]);
            information[i][i] += 1;
        }

        var factor = new DenseCholesky(information);
        RowMatrix covariance = factor.Inverse();
        double[] pull = Array.ConvertAll(white, shape => Vectors.Dot(shape, residual) / sigma), sizes = factor.Solve(pull);
        return new SlopeFit(sizes, [.. white.Select((_, k) => covariance[k][k])], Vectors.Dot(sizes, pull));
    }
}
