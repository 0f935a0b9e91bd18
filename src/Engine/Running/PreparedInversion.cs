using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>An inversion with all its files read. It may be solved from several threads at once.</summary>
internal sealed record PreparedInversion
{
    public required InversionPlan Plan { get; init; }

    public required ProblemDefinition Problem { get; init; }

    public required InversionRequest Request { get; init; }

    public required string EstimatorName { get; init; }

    public required string StabilizerName { get; init; }

    public required PluginEntry[] Plugins { get; init; }

    /// <param name="draw">Which draw of noise to add, if the data are synthetic.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public InversionResult Solve(int draw, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        ProblemDefinition noisy = Plan.Noise.AddTo(Problem, draw);
        InversionRequest request = Request with { Data = noisy.Data, Sigma = noisy.Sigma, Covariance = noisy.Covariance };
        return new InversionResult(this, noisy, Inversion.Solve(request, progress, cancellation));
    }
}
