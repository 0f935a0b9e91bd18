namespace Chi2Plugins.Solver;

/// <summary>Iteratively reweighted and linearized Tikhonov regularization, with α chosen anew in each step.</summary>
internal static class Inversion
{
    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default)
    {
        using var findings = new SolverFindings();
        if (request is { IsRobust: true, HasErrors: false, ErrorSearch: null })
        {
            request = request with { Deviations = RobustScale.Deviations(request, pilot => Loop(Begin(pilot, cancellation), _ => { })) };
        }

        State? latest = null;
        State Finish(State start) => Loop(start, reached =>
        {
            latest = reached;
            progress?.Invoke(reached.Iterate.History[^1]);
        });
        State Run(InversionRequest asked) =>
            asked.PrefersOneSign ? Polarity.Run(() => Begin(asked, cancellation), Finish) : Finish(Begin(asked, cancellation));

        State Search(InversionRequest asked)
        {
            State state = Run(asked);
            State Under(ErrorModel errors) => Run(asked with { Errors = errors, ErrorSearch = null });
            state = state.TriesPlain ? PlainTrial.Run(state, Under) : state.StartsOver ? Under(state.Errors!) : state;
            if (asked.ErrorSearch is null || !ErrorLearning.IsSwamped(state) || (asked is { HasErrors: false, Estimator.NeedsSigma: true }))
            {
                return state;
            }

            Finding.Raise("errors-not-separated", "Anomalies fill the survey, and could not be told from correlated errors. So the errors "
                + "were taken as white, and no regional field was sought. If there is one, give --regional 1.");
            return Run(asked with { ErrorSearch = null });
        }

        try
        {
            return Conclusion.Draw(Search(request), findings);
        }
        catch (OperationCanceledException) when (request.KeepsUnfinished && latest is not null)
        {
            return Conclusion.Unfinished(latest, findings);
        }
    }

    private static State Begin(InversionRequest request, CancellationToken cancellation)
    {
        var weighted = new WeightedProblem(request, cancellation);
        return ErrorLearning.Begin(new State(weighted, Scheme.For(request).Start(weighted)));
    }

    private static State Loop(State state, Action<State> progress)
    {
        InversionRequest request = state.Weighted.Request;
        var scheme = Scheme.For(request);
        while (!state.HasSettled && state.Iterate.History.Count < request.Options.MaxIterations
            && (state = ErrorLearning.Revise(state)) is { HasSettled: false, StartsOver: false, Iterate: Iterate iterate })
        {
            WeightedProblem weighted = state.Weighted.At(iterate);
            PenaltyMatrix penalty = Penalization.Next(weighted, iterate);
            Quadratic problem = weighted.Pose(penalty, scheme.Centre(iterate), iterate);
            AlphaChoice alpha = AlphaChooser.Choose(weighted.Request, problem, scheme.Bounds, iterate);
            Minimum minimum = scheme.Bounds.Solve(problem, alpha, iterate.Model, iterate.Last?.Minimum.Dual);
            Move move = LineSearch.Take(weighted, problem, alpha, minimum, iterate);
            Step step = Occam.Review(new Step(problem, alpha, move, minimum), weighted, scheme.Bounds, iterate);
            iterate = iterate.Next(weighted, step);
            state = new State(weighted, iterate, state.Learning is null && scheme.HasSettled(iterate)) { Learning = state.Learning };
            progress(state);
        }

        return state;
    }
}
