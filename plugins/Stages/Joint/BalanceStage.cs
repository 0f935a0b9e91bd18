using static System.FormattableString;

namespace Chi2Plugins.Stages;

/// <summary>Scales the errors of each data set until its misfit equals the freedom that the fit leaves it.</summary>
/// <remarks>
/// That is the χ² principle set by set, known in geodesy as variance component estimation (Förstner 1979). A set whose errors have terms
/// finds them first, in an inversion of its own.
/// </remarks>
[Stage("balance", "Weighs the data sets of a joint inversion against each other, by the χ² principle for each.")]
internal sealed class BalanceStage : IStage
{
    private const int MostRounds = 10;

    /// <summary>The guess at unknown errors, as a share of the data's spread, and the least change that is worth another round.</summary>
    private const double FirstGuess = 0.05, Precision = 1.05;

    /// <summary>
    /// Errors that seem up to this many times those that were stated or searched for are within the doubt of that estimate.
    /// </summary>
    private const double Tolerated = 2;

    /// <summary>A set that is alone with its property needs it only if no search will check its stated errors.</summary>
    public bool AppliesTo(Problem problem) => problem.Companions.Count > 0
        || (problem.Errors is { Trust: SigmaTrust.Checked, Sigma: not null } && !NeedsOwnInversion(problem));

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        if (problem.Course.Earlier is Fit earlier)
        {
            return next(problem.WithErrorsOf(earlier));
        }

        Problem[] sets = [.. problem.Companions.Prepend(problem with { Companions = [] }).Select(set => WithErrors(set, next))];
        for (int round = 1; ; round++)
        {
            Fit fit = next(sets[0] with { Companions = sets[1..], Purpose = Invariant($"round {round} of the weighing") });
            double[] factors = [.. sets.Zip(fit.DataSets, Correction)];
            if (round == MostRounds || factors.All(factor => factor == 1))
            {
                return fit;
            }

            fit.Because($"The errors are off by factors of {string.Join(", ", factors.Select(factor => Invariant($"{factor:G3}")))}.");
            sets = [.. sets.Zip(factors, Scaled)];
        }
    }

    private static bool NeedsOwnInversion(Problem set) => set.Errors.Terms.Count > 0 || set.Method.Misfit is ILikelihood;

    private static Problem WithErrors(Problem set, Func<Problem, Fit> next)
    {
        if (NeedsOwnInversion(set) && set.Errors.Found is null)
        {
            Fit alone = next(set with { Course = new(), Purpose = "this data set alone" });
            set = set with { Errors = alone.Because("Its errors serve the passes that follow.").Settled.Errors };
        }

        double mean = set.Data.Values.Average();
        double spread = Math.Sqrt(set.Data.Values.Average(datum => (datum - mean) * (datum - mean)));
        var guess = new ErrorModel(FirstGuess * (spread > 0 ? spread : Math.Abs(mean)), []);
        return set.Errors.AreKnown ? set : set with { Errors = set.Errors with { Found = guess } };
    }

    /// <summary>The factor by which a set's errors are to change; 1 if they are to stay.</summary>
    private static double Correction(Problem set, DataFit fit)
    {
        if (set.Errors.Covariance is not null || set.Method.Misfit is ILikelihood || fit.Freedom < 1)
        {
            return 1;
        }

        // Errors that were stated or searched for are only ever raised, and only if they are far off.
        double factor = Math.Max(0.01, Math.Sqrt(fit.Misfit / fit.Freedom));
        bool isTrusted = set.Errors.AreStated || set.Errors.Terms.Count > 0;
        bool isOff = isTrusted ? factor > Tolerated : Math.Abs(Math.Log(factor)) > Math.Log(Precision);
        return isOff ? factor : 1;
    }

    private static Problem Scaled(Problem set, double factor)
    {
        if (factor == 1)
        {
            return set;
        }

        ErrorModel errors = set.Errors.Found ?? new ErrorModel(set.Errors.Sigma!.Min(), []);
        errors = errors with
        {
            White = factor * errors.White,
            Terms = Array.ConvertAll(errors.Terms, sized => sized with { Size = factor * sized.Size }),
        };
        return set with { Errors = set.Errors with { Trust = SigmaTrust.Relative, Found = errors } };
    }
}
