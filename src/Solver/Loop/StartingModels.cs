using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Where the iteration starts.</summary>
internal static class StartingModels
{
    public static Iterate Reference(WeightedProblem weighted)
    {
        ForwardModel forward = weighted.Request.Forward;
        var start = new Iterate(weighted.Reference, weighted.Sigma) { GivenContrast = weighted.Request.Prior.Contrast };
        return forward.Nonlinear is null ? start : start.StartAt(weighted.Box.Clip(forward.Start ?? weighted.Reference));
    }

    /// <summary>The paper's start: the weighted smallest model at α = (n/m) · max γ / mean γ.</summary>
    public static Iterate Regularized(WeightedProblem weighted)
    {
        Iterate start = Reference(weighted);
        weighted = weighted.At(start);
        Quadratic problem = weighted.Pose(new PenaltyMatrix(Smallness.Of(weighted.CellWeights)), start.Reference, start);
        Subproblem unbounded = (problem with { Solver = null }).Unbounded();
        double sigma = start.Sigma ?? 1;
        Spectrum spectrum = unbounded.Spectrum(sigma, expected: null) ?? throw Subproblem.SaysNothing();
        double mean = Vectors.Dot(spectrum.Gamma, spectrum.Multiplicity) / spectrum.Multiplicity.ToArray().Sum();
        double alpha = (double)problem.Operator.Columns / problem.Operator.Rows * spectrum.Gamma[0] / mean;
        return start.MoveTo(weighted.ModelAt(unbounded.Solve(alpha * sigma), problem), weighted.Box);
    }
}
