namespace Chi2Plugins.Stages;

/// <summary>Revises the errors after each step until they have settled, and then finishes the inversion under them.</summary>
internal static class ErrorSearch
{
    /// <summary>The first round has only a guess to go by.</summary>
    private const int FewestRounds = 2, MostRounds = 10;

    /// <summary>The move in the logarithms of the errors' sizes under which they have settled.</summary>
    private const double SlightMove = 0.1;

    /// <summary>A term that holds less than this share of the white noise is left out.</summary>
    private const double Faint = 0.3;

    public static Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        Fit Under(ErrorModel errors, Course course) => next(problem with
        {
            Errors = problem.Errors with { Found = errors },
            Course = course,
            Purpose = "the search for their sizes",
        });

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
            errors = likelihood.Improve(last, fit.DataSets[0].Residual, round);
            double move = Math.Max(Math.Abs(Math.Log(errors.White / last.White)), Math.Abs(Math.Log(errors.LocalSize / last.LocalSize)));
            if (round >= FewestRounds && move < SlightMove)
            {
                break;
            }
        }

        double[][] parts = fit!.DataSets[0].Residual.Parts;
        SizedTerm[] needed = [.. errors.Terms.Where((_, term) => Spread(parts[term]) > Faint * errors.White)];
        return Under(errors with { Terms = needed }, new() { Resumes = fit });
    }

    /// <summary>What all the data share could as well be the model's.</summary>
    private static double Spread(double[] part)
    {
        double mean = part.Average();
        return Math.Sqrt(part.Average(value => (value - mean) * (value - mean)));
    }
}
