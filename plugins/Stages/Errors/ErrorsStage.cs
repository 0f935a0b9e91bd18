namespace Chi2Plugins.Stages;

/// <summary>Finds the sizes of the terms of the errors together with the model.</summary>
[Stage("errors", "Finds the noise, and such terms of the errors as a regional field, together with the model.")]
internal sealed class ErrorsStage : IStage
{
    public bool FindsErrors => true;

    public bool AppliesTo(Problem problem) =>
        problem is { Errors: { Terms.Count: > 0, Found: null, Covariance: null }, Companions.Count: 0, Method.Misfit: not ILikelihood };

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        if (problem.Course.Earlier?.Problem is { Errors.Found: not null } earlier)
        {
            return next(UnderErrorsOf(earlier, problem));
        }

        if (problem.Errors.MayBeRough)
        {
            return next(ErrorSearch.Under(RoughErrors(problem), problem) with { Purpose = "guessed errors" });
        }

        Fit Search(Problem asked) => asked.Prior.IsReferenceFromData
            ? FixedPriorSearch.Run(asked with { Course = new() }, next)
            : new ErrorSearch(asked with { Course = new() }, next).Run();
        Fit found = problem.Errors is { Trust: SigmaTrust.Checked, Sigma: not null }
            ? StatedErrors.Review(problem, Search)
            : Search(problem);
        if (problem.Course.StopsWhen is null)
        {
            return found;
        }

        // The search needs a whole inversion, and an earlier stage has asked for only a part of one.
        found.Because("Its errors serve the passes that follow.");
        return next(UnderErrorsOf(found.Problem, problem));
    }

    private static Problem UnderErrorsOf(Problem searched, Problem problem) => ErrorSearch.Under(
        searched.Errors.Found!, problem with { Errors = searched.Errors, Data = problem.Data with { Trend = searched.Data.Trend } });

    /// <summary>A guess, with no correlated term to take up what a rough model lacks.</summary>
    private static ErrorModel RoughErrors(Problem problem)
    {
        ErrorModel guess = new ErrorFit(problem).Guess();
        return guess with { Terms = Array.FindAll(guess.Terms, sized => sized != guess.Correlated) };
    }
}
