namespace Chi2Plugins.Solver;

/// <summary>Iteratively reweighted Tikhonov regularization, with α chosen anew in each step.</summary>
internal static class Inversion
{
    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default)
    {
        using var findings = new SolverFindings();
        var scheme = Scheme.For(request);
        var weighted = new WeightedProblem(request, cancellation);
        Iterate iterate = scheme.Start(weighted);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            PenaltyMatrix penalty = Penalization.Next(weighted, iterate);
            Quadratic problem = weighted.Pose(penalty, scheme.Centre(iterate), iterate);
            AlphaChoice alpha = AlphaChooser.Choose(request, problem, scheme.Bounds, iterate);
            Minimum minimum = scheme.Bounds.Solve(problem, alpha, iterate.Model);
            iterate = iterate.Next(weighted, problem, alpha, minimum);
            progress?.Invoke(iterate.History[^1]);
        }
        while (!scheme.HasSettled(iterate) && iterate.History.Count < request.Options.MaxIterations);

        return Conclusion.Draw(weighted, iterate, scheme.HasSettled(iterate), findings);
    }
}
