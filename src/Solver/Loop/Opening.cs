namespace Chi2Plugins.Solver;

/// <summary>Where a pass stands before its first step: at the start, or where an earlier pass ended.</summary>
internal static class Opening
{
    public static State Of(Problem problem, SetStack? stack, FactorCache? cache)
    {
        Check(problem);

        // Without its course, the state of this pass does not keep that of an earlier one in memory.
        Problem request = (stack?.Stacked() ?? problem) with { Course = new() };
        if (problem.Course is { Resumes: PassFit earlier, Retakes: null })
        {
            return Resuming(earlier, problem, request);
        }

        var weighted = new WeightedProblem(request) { Cache = stack is null ? cache : null };
        if (request is { Method.IsRobust: true, Errors.AreKnown: false })
        {
            weighted = RobustScale.WithFirstWeights(weighted);
        }

        return new State(weighted, Scheme.For(request).Start(weighted));
    }

    private static void Check(Problem problem)
    {
        ILinearOperator g = problem.Forward.Operator;
        if (g.Rows != problem.Data.Values.Length || g.Columns != problem.Mesh.Count)
        {
            throw new ArgumentException("The operator must have a row for each datum and a column for each cell.", nameof(problem));
        }

        if (problem.Course.Earlier is Fit earlier && earlier.Model.Length != problem.Mesh.Count)
        {
            throw new ArgumentException("A pass can go on only from a fit on the same cells.", nameof(problem));
        }

        if (problem.Course.Retakes is PassFit { History.Count: > 1 })
        {
            throw new ArgumentException("Only a fit of one step can be retaken.", nameof(problem));
        }
    }

    private static State Resuming(PassFit earlier, Problem problem, Problem request)
    {
        Iterate iterate = earlier.State.Iterate;
        Problem reached = earlier.State.Weighted.Request;

        // What the earlier steps have found of an operator's parameters, or of a likelihood's errors, carries on.
        if (problem.Forward.Operator is ITunableOperator && problem.Forward == earlier.Problem.Forward && problem.Companions.Count == 0)
        {
            request = request with { Forward = reached.Forward };
        }

        if (request.Method.Misfit is ILikelihood)
        {
            request = request with { Errors = reached.Errors };
        }

        var weighted = new WeightedProblem(request);
        if (problem.Errors != earlier.Problem.Errors && weighted.Sigma is double sigma)
        {
            iterate = iterate.Under(sigma);
        }

        if (problem.Prior.Centre != earlier.Problem.Prior.Centre)
        {
            iterate = iterate with { Reference = weighted.Reference };
        }

        return new State(weighted, weighted.Box.Contains(iterate.Model) ? iterate : iterate.StartAt(weighted.Box.Clip(iterate.Model)));
    }
}
