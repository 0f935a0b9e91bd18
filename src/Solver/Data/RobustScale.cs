namespace Chi2Plugins.Solver;

/// <summary>Finds the bad readings in data without errors before σ is inferred, since they would pass for noise.</summary>
internal static class RobustScale
{
    private const int Rounds = 8;

    /// <summary>The median of |r| for normal errors with a standard deviation of 1.</summary>
    public const double NormalMedian = 0.6745;

    /// <summary>The residuals of a first step that was reweighted a few times, in units of their own median size.</summary>
    public static double[]? Deviations(InversionRequest request, Func<InversionRequest, State> run)
    {
        using IDisposable silence = Finding.Listen(_ => { });
        request = request with { Options = request.Options with { MaxIterations = 1 } };
        for (int round = 0; round < Rounds; round++)
        {
            State state = run(request);
            double[] residual = state.Iterate.Last!.WhiteResidual;
            double scale = Of(state.Iterate.Last);
            request = scale > 0 ? request with { Deviations = Array.ConvertAll(residual, value => value / scale) } : request;
        }

        return request.Deviations;
    }

    /// <summary>The standard deviation that the median of a step's residuals suggests, in their unit.</summary>
    public static double Of(Step step)
    {
        double[] residual = step.WhiteResidual;
        double median = residual.Select(Math.Abs).Order().ElementAt(residual.Length / 2);
        return median / NormalMedian * Math.Sqrt(residual.Length / Math.Max(1, step.Alpha.ResidualFreedom));
    }
}
