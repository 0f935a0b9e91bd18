namespace Chi2Plugins.Stages;

/// <summary>Keeps a data set whose errors are understated from drowning the others.</summary>
internal static class StatedErrors
{
    /// <summary>Errors that are found to be up to this many times the stated ones are within the doubt of that estimate.</summary>
    private const double Tolerated = 2;

    /// <summary>Searches under the stated σ. If that cannot be fitted, or only by fitting the noise, it searches again for σ.</summary>
    public static Fit Review(Problem problem, Func<Problem, Fit> search)
    {
        Fit stated = search(problem);
        DataFit data = stated.DataSets[0];
        if (!data.Residual.TakesMostFreedom && data.Misfit <= Tolerated * data.Freedom)
        {
            return stated;
        }

        Fit found = search(problem with { Errors = problem.Errors with { Trust = SigmaTrust.Relative } });
        if (found.Problem.Errors.Found!.White > Tolerated * problem.Errors.Sigma!.Min())
        {
            stated.Because("The stated errors are far too small.");
            return found;
        }

        found.Because("The errors that it found are near the stated ones.");
        return stated;
    }
}
