using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>The weights of the data under a robust misfit, by iteratively reweighted least squares (Holland and Welsch 1977).</summary>
internal static class RobustWeights
{
    /// <summary>The least weight that a misfit can give a datum, so that its residual can still be told from the weighted one.</summary>
    private const double LeastWeight = 1e-12;

    /// <summary>The roots of the weights for the step after an iterate; null if those that hold are to stay.</summary>
    /// <param name="iterate">The iterate.</param>
    /// <param name="request">The problem.</param>
    /// <param name="first">The residuals to use before the first step, in standard deviations.</param>
    public static double[]? After(Iterate iterate, Problem request, double[]? first)
    {
        bool lacksScale = iterate is { Last: not null, Sigma: null };
        if (!request.Method.IsRobust || lacksScale)
        {
            return null;
        }

        IMisfit misfit = request.Method.Misfit!;
        double[]? suspicions = request.Data.Suspicions;
        bool judgesNoise = !request.Errors.AreKnown && request.Method.ChoosesAlpha
            && (iterate.Sigma is null || request.Forward.Nonlinear is not null);
        double Factor(double deviation, int datum)
        {
            // While the noise is being judged, a wild reading is left with one standard deviation, so that it sways σ neither way.
            if (judgesNoise && Math.Abs(deviation) > PlainMisfit.Wild)
            {
                return 1 / Math.Abs(deviation);
            }

            // A reading that its neighbours contradict keeps a low weight even if a cell beneath it comes to fit it (Mallows 1975).
            return Math.Sqrt(WeightOf(misfit, deviation) * WeightOf(misfit, suspicions?[datum] ?? 0));
        }

        double[]? deviations = iterate.Last?.WhiteResidual ?? first ?? suspicions;
        return deviations?.Select(Factor).ToArray();
    }

    private static double WeightOf(IMisfit misfit, double deviation)
    {
        double weight = misfit.Weight(deviation);
        if (weight is not (>= 0 and <= 1))
        {
            throw new ArithmeticException(
                Invariant($"The misfit gave the weight {weight} for a residual of {deviation:G3}. It must lie from 0 to 1."));
        }

        return Math.Max(weight, LeastWeight);
    }
}
