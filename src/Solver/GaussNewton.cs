namespace Chi2Plugins.Solver;

/// <summary>
/// One pass of Gauss-Newton steps with iteratively reweighted least squares (IRLS), and with α chosen anew in each step.
/// </summary>
public static class GaussNewton
{
    /// <summary>Takes steps until the model has settled, or the problem's <see cref="Course"/> stops them.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="progress">Told of each step.</param>
    /// <exception cref="InputException">The problem has no solution as it is posed.</exception>
    public static Fit Solve(Problem problem, Action<SolverStep>? progress = null) =>
        Solve(problem, cache: null, fit => progress?.Invoke(fit.History[^1]));

    internal static PassFit Solve(Problem problem, FactorCache? cache, Action<PassFit> progress)
    {
        var earlier = (PassFit?)problem.Course.Earlier;
        using var log = new SolverFindings(earlier?.Findings ?? []);
        SetStack? stack = problem.Companions.Count > 0 ? new SetStack(problem) : null;
        State state = Opening.Of(problem, stack, cache);
        Scheme scheme = Scheme.For(state.Weighted.Request);
        int mostSteps = problem.Method.Options.MaxIterations;
        Step? retaken = (problem.Course.Retakes as PassFit)?.State.Iterate.Last;

        var fit = new PassFit(problem, state, stack, log.Findings);
        while (!state.HasSettled && state.Iterate.History.Count < mostSteps)
        {
            state = retaken is null ? TakeStep(state, scheme) : Retake(retaken, state, scheme);
            retaken = null;
            fit = new PassFit(problem, state, stack, log.Findings);
            progress(fit);
            if (state.Iterate.History.Count < mostSteps && problem.Course.StopsWhen?.Invoke(fit) == true)
            {
                return fit.Stopped();
            }
        }

        return fit;
    }

    internal static State TakeStep(State state, Scheme scheme)
    {
        Iterate iterate = state.Iterate;
        WeightedProblem weighted = state.Weighted.At(iterate);
        PenaltyMatrix penalty = Penalization.Next(weighted, iterate);
        Quadratic problem = weighted.Pose(penalty, scheme.Centre(iterate), iterate);
        AlphaChoice alpha = AlphaChooser.Choose(weighted.Request, problem, scheme.Bounds, iterate);
        Minimum minimum = scheme.Bounds.Solve(problem, alpha, iterate.Model, iterate.Last?.Minimum.Dual);
        Move move = LineSearch.Take(weighted, problem, alpha, minimum, iterate);
        Step step = Occam.Review(new Step(problem, alpha, move, minimum), weighted, scheme.Bounds, iterate);
        Iterate next = iterate.Next(weighted, step);
        return new State(weighted, next, scheme.HasSettled(next));
    }

    /// <summary>A first step again within other bounds. Its α was chosen without any, so that and its factorization still serve.</summary>
    private static State Retake(Step first, State state, Scheme scheme)
    {
        WeightedProblem weighted = state.Weighted.At(state.Iterate);
        Quadratic problem = first.Problem with { Box = weighted.Box.Around(first.Problem.Centre) };
        Minimum minimum = scheme.Bounds.Solve(problem, first.Alpha, first.Move.Model, dual: null);
        Move move = LineSearch.Take(weighted, problem, first.Alpha, minimum, state.Iterate);
        Iterate next = state.Iterate.Next(weighted, new Step(problem, first.Alpha, move, minimum));
        return new State(weighted, next, scheme.HasSettled(next));
    }
}
