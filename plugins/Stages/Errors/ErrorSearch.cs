namespace Chi2Plugins.Stages;

/// <summary>Revises the errors after each of the first steps, and then finishes the inversion under them.</summary>
/// <param name="problem">The problem, with terms to find.</param>
/// <param name="next">The rest of the pipeline.</param>
internal sealed class ErrorSearch(Problem problem, Func<Problem, Fit> next)
{
    /// <summary>The problem under some errors, with the cells' weights that go with their terms.</summary>
    public static Problem Under(ErrorModel errors, Problem problem)
    {
        double power = errors.Terms.Select(sized => sized.Term.WeightingPower).DefaultIfEmpty(1).Min();
        double[]? weights = problem.Prior.CellWeights;
        if (weights is not null && power != 1)
        {
            weights = Array.ConvertAll(weights, weight => Math.Pow(weight, power));
        }

        return problem with { Errors = problem.Errors with { Found = errors }, Prior = problem.Prior with { CellWeights = weights } };
    }

    public Fit Run()
    {
        Fit fit = Learn();
        if (Swamping.Mended(fit) is ErrorModel mended)
        {
            fit.Because("A term of the errors took the model's place.");
            fit = Afresh(mended, fit, "that term held back");
        }

        Swamping.Check(fit);
        return fit;
    }

    private Fit Learn()
    {
        var learning = new ErrorLearning(problem);
        Fit pilot = Round(learning, earlier: null);
        while (pilot.WasStopped)
        {
            learning.Revise(pilot.DataSets[0].Residual);
            if (learning.HasEnded)
            {
                return Finish(learning, pilot);
            }

            pilot = Round(learning, pilot);
        }

        return pilot;
    }

    private Fit Round(ErrorLearning learning, Fit? earlier) => next(Under(learning.Errors, problem) with
    {
        Course = new() { Resumes = earlier, StopsWhen = _ => true },
        Purpose = "the search for their sizes",
    });

    private Fit Finish(ErrorLearning learning, Fit pilot)
    {
        ErrorModel found = learning.Errors;
        if (PlainTrial.IsWorthwhile(found, learning.Parts, problem.Data.Values))
        {
            pilot.Because("The search left no more than a modest regional field, so the inversion starts again.");
            return PlainTrial.Run(found, pilot, (errors, purpose) => Afresh(errors, pilot, purpose));
        }

        // A first step that saw no signal under the guess has left the later ones nothing sound to focus on.
        if (!pilot.HasSignal)
        {
            pilot.Because("Its first step saw no signal under the guessed errors.");
            return Afresh(found, pilot, "the errors that were found");
        }

        return next(Under(found, problem) with
        {
            Course = new() { Resumes = pilot, StopsWhen = fit => Swamping.Mended(fit) is not null },
            Purpose = "the search, and on under what it found",
        });
    }

    /// <summary>Inverts from the start, with what an earlier pass had found of the operator.</summary>
    private Fit Afresh(ErrorModel errors, Fit earlier, string purpose) =>
        next(Under(errors, problem) with { Forward = earlier.Forward, Purpose = purpose });
}
