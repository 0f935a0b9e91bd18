namespace Chi2Plugins.Solver;

/// <summary>Iteratively reweighted and linearized Tikhonov regularization, with α chosen anew in each step.</summary>
internal static class Inversion
{
    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default)
    {
        using var findings = new SolverFindings();
        if (request is { IsRobust: true, Sigma: null, Covariance: null })
        {
            request = request with { Deviations = RobustScale.Deviations(request, pilot => Loop(pilot, null, cancellation)) };
        }

        Ending ending = request.PrefersOneSign
            ? Polarity.Run(request, signed => Loop(signed, progress, cancellation), cancellation)
            : Loop(request, progress, cancellation);
        return Conclusion.Draw(ending, findings);
    }

    private static Ending Loop(InversionRequest request, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        var scheme = Scheme.For(request);
        var weighted = new WeightedProblem(request, cancellation);
        Iterate iterate = scheme.Start(weighted);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            weighted = weighted.At(iterate);
            PenaltyMatrix penalty = Penalization.Next(weighted, iterate);
            Quadratic problem = weighted.Pose(penalty, scheme.Centre(iterate), iterate);
            AlphaChoice alpha = AlphaChooser.Choose(request, problem, scheme.Bounds, iterate);
            Minimum minimum = scheme.Bounds.Solve(problem, alpha, iterate.Model);
            Move move = LineSearch.Take(weighted, problem, alpha, minimum, iterate);
            iterate = iterate.Next(weighted, new Step(problem, alpha, move, minimum.Converged));
            progress?.Invoke(iterate.History[^1]);
        }
        while (!scheme.HasSettled(iterate) && iterate.History.Count < request.Options.MaxIterations);
        return new Ending(weighted, iterate, scheme.HasSettled(iterate));
    }
}
