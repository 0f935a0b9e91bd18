namespace Chi2Plugins.Solver;

/// <summary>Iteratively reweighted and linearized Tikhonov regularization, with α chosen anew in each step.</summary>
internal static class Inversion
{
    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default)
    {
        using var findings = new SolverFindings();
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
            if (asked is { IsRobust: true, HasErrors: false, ErrorSearch: null })
            {
                asked = asked with { Deviations = RobustScale.Deviations(asked, pilot => Loop(Begin(pilot, cancellation), _ => { })) };
            }

            State state = Run(asked);
            State Under(ErrorModel errors) =>
                Run(asked with { Operator = state.Weighted.Request.Operator, Errors = errors, ErrorSearch = null });
            state = state.Restart switch
            {
                Restart.PlainFirst => PlainTrial.Run(state, Under),
                Restart.UnderFoundErrors => Under(state.Errors!),
                _ => state,
            };
            return asked.ErrorSearch is not null && Swamping.Mended(state) is ErrorModel mended ? Under(mended) : state;
        }

        try
        {
            return Conclusion.Draw(request.MayRaiseSigma ? StatedErrors.Review(request, Search) : Search(request), findings);
        }
        catch (OperationCanceledException) when (request.KeepsUnfinished && latest is not null)
        {
            return Conclusion.Unfinished(latest, findings);
        }
    }

    /// <summary>Goes on from a solution under another stabilizer, until the model has settled again.</summary>
    public static Solution Resume(Solution from, IStabilizer stabilizer, Action<SolverStep>? progress)
    {
        using var findings = new SolverFindings();
        var start = new State(from.End!.Weighted.Under(stabilizer), from.End.Iterate);
        return Conclusion.Draw(Loop(start, reached => progress?.Invoke(reached.Iterate.History[^1])), findings);
    }

    /// <summary>The model under a guess at the errors, with no correlated term to take up what a rough model lacks.</summary>
    public static (double[] Model, double[] Explained) Sketch(InversionRequest request, CancellationToken cancellation)
    {
        ErrorModel? guess = request.ErrorSearch is null ? null : new ErrorFit(request, copies: []).Guess();
        guess = guess is null ? null : guess with { Terms = [.. guess.Terms.Where(sized => sized != guess.Correlated)] };
        State end = Loop(Begin(request with { Errors = guess, ErrorSearch = null }, cancellation), _ => { });
        (double[] model, double[] anomaly) = (end.Iterate.Model, end.Weighted.Response(end.Iterate.Model));
        return (model, end.Weighted.Predict(model).Regional is double[] regional ? Numerics.Vectors.Sum(anomaly, 1, regional) : anomaly);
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
            && (state = ErrorLearning.Revise(state)) is { Restart: null, Iterate: Iterate iterate })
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
