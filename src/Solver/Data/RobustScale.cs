using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The scale of residuals by their median absolute deviation (MAD), which bad readings do not sway (Hampel 1974).</summary>
internal static class RobustScale
{
    private const int Rounds = 8;

    /// <summary>The median of |r| for normal errors with a standard deviation of 1.</summary>
    private const double NormalMedian = 0.6745;

    /// <summary>
    /// The start of a robust misfit on data without errors, whose bad readings would otherwise pass for noise: the residuals of a first
    /// step that was reweighted a few times, in units of their own scale.
    /// </summary>
    public static WeightedProblem WithFirstWeights(WeightedProblem weighted)
    {
        using IDisposable silence = Finding.Listen(_ => { });
        Scheme scheme = Scheme.For(weighted.Request);
        for (int round = 0; round < Rounds; round++)
        {
            Step step = GaussNewton.TakeStep(new State(weighted, scheme.Start(weighted)), scheme).Iterate.Last!;
            double scale = Of(step);
            if (scale > 0)
            {
                weighted = weighted with { FirstDeviations = Array.ConvertAll(step.WhiteResidual, residual => residual / scale) };
            }
        }

        return weighted;
    }

    /// <summary>The standard deviation that the median of a step's residuals suggests, in their unit.</summary>
    public static double Of(Step step)
    {
        double[] residual = step.WhiteResidual;
        double median = OrderStatistics.Median(residual.Select(Math.Abs));
        return median / NormalMedian * Math.Sqrt(residual.Length / Math.Max(1, step.Alpha.ResidualFreedom));
    }
}
