namespace Chi2Plugins.Solver;

/// <summary>The search for the errors, which goes on between the first steps of an inversion.</summary>
/// <remarks>
/// Under a smooth first model, a regional field and a deep body look alike. They part as the model focuses, and a term that the data do
/// not need then shrinks from one round to the next.
/// </remarks>
/// <param name="Fit">Takes one round.</param>
/// <param name="Found">For each round so far, the RMS of what each term held of the data.</param>
/// <param name="KnowsWhite">
/// Whether the white noise was given or has settled. It is then kept, or a model that fits a little of it would go on to fit it all.
/// </param>
internal sealed record ErrorLearning(ErrorFit Fit, IReadOnlyList<double[]> Found, bool KnowsWhite)
{
    /// <summary>The rounds after which terms may be found to have faded, and to hold, and after which the white noise must do.</summary>
    private const int RoundsToFade = 2, RoundsToHold = 4, MostRounds = 10;

    /// <summary>The move in log σ under which the white noise has settled.</summary>
    private const double SlightMove = 0.1;

    /// <summary>A term has faded if two rounds leave less than this share of it, or if it is this small beside the white noise.</summary>
    private const double Shrunk = 0.75, Faint = 0.5;

    /// <summary>Correlated errors of this many times the white noise hold, even if they shrink from too large a guess.</summary>
    private const double Obvious = 2;

    /// <summary>The state before the first step, under a guess at the errors.</summary>
    public static State Begin(State plain)
    {
        WeightedProblem weighted = plain.Weighted;
        if (weighted.Request.ErrorSearch is null)
        {
            return plain;
        }

        var fit = new ErrorFit(weighted.Request, weighted.Copies);
        return Under(fit.Guess(), plain) with { Learning = new(fit, [], KnowsWhite: weighted.Request.StatesErrors) };
    }

    /// <summary>The state with the errors that its last step suggests, for as long as the search goes on.</summary>
    public static State Revise(State state)
    {
        if (state is not { Learning: ErrorLearning learning, Iterate.Last: Step step, Weighted.Request.Errors: ErrorModel errors })
        {
            return state is { Learning: null, Weighted.Request.ErrorSearch: not null } && Swamping.Mended(state) is not null
                ? state with { Restart = Restart.UnderMendedErrors }
                : state;
        }

        double[][] parts = step.Parts();
        learning = learning with { Found = [.. learning.Found, [.. errors.Terms.Zip(parts, SizeOf)]] };
        int round = learning.Found.Count;
        bool[] holds = learning.Holding(errors);
        bool mayEnd = round >= (holds.Contains(true) ? RoundsToHold : RoundsToFade);
        bool isOver = mayEnd && learning.KnowsWhite && !holds.Contains(true);
        ErrorModel next = isOver ? errors : learning.Fit.Improve(errors, step, round, learning.KnowsWhite);
        bool hasSettled = round > 1
            && (Math.Abs(Math.Log(next.White / errors.White)) < SlightMove || step.TakesMostFreedom);
        learning = learning with { KnowsWhite = learning.KnowsWhite || hasSettled };
        if (round < MostRounds && !(mayEnd && learning.KnowsWhite))
        {
            return Under(next, state) with { Learning = learning };
        }

        // A first step that saw no signal under the guess has left the later ones nothing sound to focus on.
        next = Keeping(holds, next, isWhiteGiven: state.Weighted.Request.StatesErrors);
        Restart? restart =
            PlainTrial.IsWorthwhile(next, parts.Where((_, k) => holds[k]), state.Weighted.Request.Data) ? Restart.PlainFirst
            : FitFindings.IsNoise(state.Iterate.First!.Spectrum) ? Restart.UnderFoundErrors
            : null;
        return Under(next, state) with { Learning = null, Restart = restart };
    }

    /// <summary>The errors without the terms that have faded. Faint ones had borrowed from the white noise, and give that back.</summary>
    private static ErrorModel Keeping(bool[] holds, ErrorModel errors, bool isWhiteGiven)
    {
        IEnumerable<SizedTerm> faint = errors.Terms.Where((sized, k) => !holds[k] && !sized.Term.IsRegional && sized.Size < errors.White);
        return errors with
        {
            White = isWhiteGiven ? errors.White : faint.Aggregate(errors.White, (white, sized) => double.Hypot(white, sized.Size)),
            Terms = [.. errors.Terms.Where((_, k) => holds[k])],
        };
    }

    /// <summary>Only a regional term is credited with a level.</summary>
    private static double SizeOf(SizedTerm sized, double[] part)
    {
        double level = sized.Term.IsRegional ? 0 : part.Average();
        return Math.Sqrt(part.Average(value => (value - level) * (value - level)));
    }

    private static State Under(ErrorModel errors, State state) =>
        state with { Weighted = state.Weighted.Under(errors), Iterate = state.Iterate.Under(errors.White) };

    /// <summary>Whether the data still need each term.</summary>
    private bool[] Holding(ErrorModel errors)
    {
        double[] now = Found[^1], earlier = Found.Count >= RoundsToHold ? Found[^3] : now;
        bool IsObvious(int k) => errors.Terms[k] == errors.Correlated && now[k] > Obvious * errors.White;
        return [.. now.Select((size, k) => IsObvious(k) || (size >= Shrunk * earlier[k] && size >= Faint * errors.White))];
    }
}
