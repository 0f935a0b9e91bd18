using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Puts into plain words what is doubtful about a solution.</summary>
internal static class Doubts
{
    public const string Stiffened = "The large-scale path cannot leave the smoothest models unpenalized, as this stabilizer does. "
        + "They were pulled towards the reference model, so α and the model may be far from the exact ones. "
        + "Set Solver:Path=exact, give a reference model near the mean, or use --order 0.";

    /// <param name="history">The steps.</param>
    /// <param name="converged">Whether the stopping rule was met.</param>
    /// <param name="hasSigma">Whether σ was given or inferred.</param>
    /// <param name="inferredSigma">σ, if it was inferred.</param>
    /// <param name="dataCount">m.</param>
    /// <param name="freedom">The degrees of freedom that the fit leaves in the residual, which is the χ² to expect.</param>
    public static IEnumerable<string> About(
        List<SolverStep> history, bool converged, bool hasSigma, double? inferredSigma, int dataCount, double freedom)
    {
        SolverStep last = history[^1];
        if (inferredSigma is double sigma)
        {
            yield return Invariant($"The data came without errors, so a noise level of σ = {sigma:G3} was inferred from them. ")
                + "If you know the errors, give them with --sigma.";
        }

        switch (last.Status)
        {
            case EstimateStatus.NoRoot:
                yield return Invariant(
                    $"The estimator found no root in the last step, so α = {last.Alpha:G3} is only the end of its range. ")
                    + "The errors may be stated too large or too small, or little may be left to fit.";
                break;
            case EstimateStatus.OnEdge:
                yield return Invariant($"α = {last.Alpha:G3} lies on the edge of the range searched, so it is not a true optimum. ")
                    + "Look at the estimator's curve, or try another estimator.";
                break;
            case EstimateStatus.Guarded:
                yield return Invariant($"The estimator asked for an α that would fit noise, and the guard kept it at {last.Alpha:G3}. ")
                    + "Estimator:Guard=false turns the guard off.";
                break;
        }

        if (!converged && history.Count == 1)
        {
            yield return "The solver stopped after one step, short of its tolerance.";
        }
        else if (!converged)
        {
            yield return Invariant(
                $"The model had not settled after {history.Count} steps; the last one changed it by {100 * last.Change:G2}%. ")
                + "Solver:MaxIterations allows more.";
        }

        if (hasSigma && last.MisfitPerDatum > Math.Max(1.5, 1 + (4 * Math.Sqrt(2.0 / dataCount))))
        {
            yield return Invariant(
                $"The model does not fit the data to their stated errors: χ²/m is {last.MisfitPerDatum:G3} and should be near 1. ")
                + "The errors may be larger than stated, a datum wrong, the bounds too tight, the mesh too small or too coarse, "
                + "or α too large. The report's residuals show where.";
        }

        // Wilson and Hilferty's approximation to the χ² that chance undercuts once in 700 times.
        double ratio = last.MisfitPerDatum * dataCount / freedom, spread = 2 / (9 * freedom);
        double least = Math.Pow(1 - spread - (3 * Math.Sqrt(spread)), 3);
        if (hasSigma && inferredSigma is null && last.Status != EstimateStatus.Fixed && ratio < Math.Min(0.4, least))
        {
            yield return Invariant($"The residuals are only {Math.Sqrt(ratio):G2} times as large as the stated errors would leave. ")
                + "The errors may be overstated, or vary smoothly from one datum to the next.";
        }
    }
}
