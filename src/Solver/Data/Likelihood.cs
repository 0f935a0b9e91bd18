namespace Chi2Plugins.Solver;

/// <summary>Turns an <see cref="ILikelihood"/> into the errors of a step, as in Fisher scoring.</summary>
internal static class Likelihood
{
    /// <summary>The σ of each datum, given what is predicted of it, or with no prediction the data's mean.</summary>
    public static double[] Sigma(this ILikelihood likelihood, double[] data, double[]? predicted)
    {
        double mean = data.Average();
        var sigma = new double[data.Length];
        for (int i = 0; i < data.Length; i++)
        {
            sigma[i] = Math.Sqrt(likelihood.Variance(data[i], predicted?[i] ?? mean));
            if (sigma[i] is not (> 0 and < 1e300))
            {
                throw new ArithmeticException($"The misfit gave datum {i + 1} no finite and positive variance.");
            }
        }

        return sigma;
    }
}
