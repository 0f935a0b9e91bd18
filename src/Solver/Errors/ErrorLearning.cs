using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The search for the errors, which goes on between the first steps of an inversion.</summary>
/// <remarks>
/// Under a smooth first model, a regional field and a deep body look alike. They part as the model focuses, and a term that the data do
/// not need then shrinks from one round to the next.
/// </remarks>
/// <param name="Fit">Takes one round.</param>
/// <param name="Found">For each round so far, the RMS of what each term held of the data.</param>
internal sealed record ErrorLearning(ErrorFit Fit, IReadOnlyList<double[]> Found)
{
    /// <summary>The rounds after which terms may be found to have faded, and to hold, and after which the white noise must do.</summary>
    private const int RoundsToFade = 2, RoundsToHold = 4, MostRounds = 10;

    /// <summary>The most that log σ moves in the last round.</summary>
    private const double SlightMove = 0.1;

    /// <summary>A term has faded if two rounds leave less than this share of it, or if it is this small beside the white noise.</summary>
    private const double Shrunk = 0.75, Faint = 0.5;

    /// <summary>The state before the first step, under a guess at the errors.</summary>
    public static State Begin(State plain)
    {
        WeightedProblem weighted = plain.Weighted;
        if (weighted.Request.ErrorSearch is null)
        {
            return plain;
        }

        var fit = new ErrorFit(weighted.Request, weighted.Copies);
        return Under(fit.Guess(), plain) with { Learning = new(fit, []) };
    }

    /// <summary>The state with the errors that its last step suggests, for as long as the search goes on.</summary>
    public static State Revise(State state)
    {
        if (state is not { Learning: ErrorLearning learning, Iterate.Last: Step step, Weighted.Request.Errors: ErrorModel errors })
        {
            return state;
        }

        DataWeighting weighting = step.Problem.Operator.Weighting;
        double[][] parts = weighting.Parts(weighting.Colour(step.Move.Residual));
        learning = learning with { Found = [.. learning.Found, Array.ConvertAll(parts, Rms)] };
        int round = learning.Found.Count;
        bool[] holds = learning.Holding(errors);
        bool mayEnd = round >= (holds.Contains(true) ? RoundsToHold : RoundsToFade);
        if (mayEnd && !holds.Contains(true) && state.Weighted.Request.Sigma is not null)
        {
            return Under(errors with { Terms = [] }, state) with { Learning = null, StartsOver = true };
        }

        ErrorModel next = learning.Fit.Improve(errors, step, round);
        if (round < MostRounds && !(mayEnd && Math.Abs(Math.Log(next.White / errors.White)) < SlightMove))
        {
            return Under(next, state) with { Learning = learning };
        }

        next = next with { Terms = [.. next.Terms.Where((_, k) => holds[k])], IsAtFloor = next.White < 1.05 * learning.Fit.Floor };
        return Under(next, state) with
        {
            Learning = null,
            StartsOver = PlainTrial.IsWorthwhile(next, parts.Where((_, k) => holds[k]), state.Weighted.Request.Data),
        };
    }

    private static double Rms(double[] values) => Vectors.Norm(values) / Math.Sqrt(values.Length);

    private static State Under(ErrorModel errors, State state) =>
        state with { Weighted = state.Weighted.Under(errors), Iterate = state.Iterate.Under(errors.White) };

    /// <summary>Whether the data still need each term.</summary>
    private bool[] Holding(ErrorModel errors)
    {
        double[] now = Found[^1], earlier = Found.Count >= RoundsToHold ? Found[^3] : now;
        return [.. now.Select((size, k) => size >= Shrunk * earlier[k] && size >= Faint * errors.White)];
    }
}
