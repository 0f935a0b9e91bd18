namespace Chi2Plugins.Stages;

/// <summary>Finds the sizes of the terms of the errors together with the model.</summary>
[Stage("errors", "Finds the noise, and such terms of the errors as a regional field, together with the model.")]
internal sealed class ErrorsStage : IStage
{
    public bool FindsErrors => true;

    public bool AppliesTo(Problem problem) =>
        problem is { Errors: { Found: null, Covariance: null }, Companions.Count: 0, Method.Misfit: not ILikelihood }
        && (problem.Errors.Terms.Count > 0 || LacksNoise(problem));

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        if (problem.Course.Earlier is { Problem.Errors.Found: not null } earlier)
        {
            return next(problem.WithErrorsOf(earlier));
        }

        Fit Search(Problem asked) => ErrorSearch.Run(asked, next);
        Fit found = problem.Errors is { Trust: SigmaTrust.Checked, Sigma: not null }
            ? StatedErrors.Review(problem, Search)
            : Search(problem);
        if (problem.Course.StopsWhen is null)
        {
            return found;
        }

        // The search needs a whole inversion, and an earlier stage has asked for only a part of one.
        found.Because("Its errors serve the passes that follow.");
        return next(problem.WithErrorsOf(found));
    }

    /// <summary>An estimator infers the noise beside the signal, of which a learned mean leaves it none.</summary>
    private static bool LacksNoise(Problem problem) =>
        problem is { Errors.AreStated: false, Method.ChoosesAlpha: true, Prior: { Belief: not null, Stabilizer.TakesBelief: true } };
}
