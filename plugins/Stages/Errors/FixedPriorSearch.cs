namespace Chi2Plugins.Stages;

/// <summary>
/// Finds the errors under a prior that already suits the data. No term then mimics the model, so none need fade or be tried without.
/// </summary>
internal static class FixedPriorSearch
{
    /// <summary>The first round has only a guess to go by.</summary>
    private const int FewestRounds = 2, MostRounds = 10;

    /// <summary>The move in the logarithm of the errors' size under which they have settled.</summary>
    private const double SlightMove = 0.1;

    public static Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        problem = WithFreeLevel(problem) with { Purpose = "the search for their sizes" };
        Fit Under(ErrorModel errors, Course course) => next(ErrorSearch.Under(errors, problem) with { Course = course });

        var likelihood = new ErrorFit(problem);
        ErrorModel errors = likelihood.Guess();
        Fit? fit = null;
        for (int round = 1; round <= MostRounds; round++)
        {
            fit = Under(errors, new() { Resumes = fit, StopsWhen = _ => true });
            if (!fit.WasStopped)
            {
                return fit;
            }

            ErrorModel last = errors;
            errors = likelihood.Improve(last, fit.DataSets[0].Residual, round, keepsWhite: problem.Errors.AreStated);
            if (round >= FewestRounds && Math.Abs(Math.Log(LocalSize(errors) / LocalSize(last))) < SlightMove)
            {
                break;
            }
        }

        return Under(errors, new() { Resumes = fit });
    }

    /// <summary>
    /// A survey's datum is arbitrary, so its level is fitted at no cost, and not as a term whose size would depend on it.
    /// </summary>
    private static Problem WithFreeLevel(Problem problem)
    {
        ErrorTerm[] others = [.. problem.Errors.Terms.Where(term => !(term.IsRegional && term.HasMean))];
        if (others.Length == problem.Errors.Terms.Count)
        {
            return problem;
        }

        double[] level = Array.ConvertAll(problem.Data.Values, _ => 1.0);
        var trend = new Trend(problem.Data.Trend?.Constant ?? 0, [level], IsJoint: true);
        return problem with { Data = problem.Data with { Trend = trend }, Errors = problem.Errors with { Terms = others } };
    }

    /// <summary>The standard deviation of the errors, apart from the regional field.</summary>
    private static double LocalSize(ErrorModel errors) =>
        errors.Terms.Where(sized => !sized.Term.IsRegional).Aggregate(errors.White, (size, sized) => double.Hypot(size, sized.Size));
}
