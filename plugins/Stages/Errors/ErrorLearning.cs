namespace Chi2Plugins.Stages;

/// <summary>The rounds of the search for the errors, and the test of which terms have faded.</summary>
/// <remarks>
/// Under a smooth first model, a regional field and a deep body look alike. They part as the model focuses, and a term that the data do
/// not need then shrinks from one round to the next.
/// </remarks>
internal sealed class ErrorLearning
{
    /// <summary>The rounds after which terms may be found to have faded, and to hold, and after which the white noise must do.</summary>
    private const int RoundsToFade = 2, RoundsToHold = 4, MostRounds = 10;

    /// <summary>The move in log σ under which the white noise has settled.</summary>
    private const double SlightMove = 0.1;

    /// <summary>A term has faded if two rounds leave less than this share of it, or if it is this small beside the white noise.</summary>
    private const double Shrunk = 0.75, Faint = 0.5;

    /// <summary>Correlated errors of this many times the white noise hold, even if they shrink from too large a guess.</summary>
    private const double Obvious = 2;

    private readonly ErrorFit fit;
    private readonly bool isWhiteGiven;

    /// <summary>For each round so far, the RMS of what each term held of the data.</summary>
    private readonly List<double[]> sizes = [];

    /// <summary>Once the white noise is known it is kept, or a model that fits a little of it would go on to fit it all.</summary>
    private bool knowsWhite;

    public ErrorLearning(Problem problem)
    {
        fit = new ErrorFit(problem);
        Errors = fit.Guess();
        isWhiteGiven = problem.Errors.AreStated;
        knowsWhite = isWhiteGiven;
    }

    /// <summary>The errors so far.</summary>
    public ErrorModel Errors { get; private set; }

    /// <summary>What each of their terms held of the data in the last round.</summary>
    public double[][] Parts { get; private set; } = [];

    public bool HasEnded { get; private set; }

    private int Rounds => sizes.Count;

    /// <summary>Takes a round, from a step that was taken under <see cref="Errors"/>.</summary>
    public void Revise(StepResidual step)
    {
        Parts = step.Parts;
        sizes.Add([.. Errors.Terms.Zip(Parts, SizeOf)]);
        bool[] holds = Holding();
        bool mayEnd = Rounds >= (holds.Contains(true) ? RoundsToHold : RoundsToFade);
        bool isOver = mayEnd && knowsWhite && !holds.Contains(true);
        ErrorModel next = isOver ? Errors : fit.Improve(Errors, step, Rounds, knowsWhite);
        knowsWhite |= Rounds > 1 && (Math.Abs(Math.Log(next.White / Errors.White)) < SlightMove || step.TakesMostFreedom);
        Errors = next;
        HasEnded = Rounds == MostRounds || (mayEnd && knowsWhite);
        if (HasEnded)
        {
            KeepOnly(holds);
        }
    }

    /// <summary>Only a regional term is credited with a level.</summary>
    private static double SizeOf(SizedTerm sized, double[] part)
    {
        double level = sized.Term.IsRegional ? 0 : part.Average();
        return Math.Sqrt(part.Average(value => (value - level) * (value - level)));
    }

    /// <summary>Drops the terms that have faded. Faint ones had borrowed from the white noise, and give that back.</summary>
    private void KeepOnly(bool[] holds)
    {
        IEnumerable<SizedTerm> faint = Errors.Terms.Where((sized, k) => !holds[k] && !sized.Term.IsRegional && sized.Size < Errors.White);
        Parts = [.. Parts.Where((_, k) => holds[k])];
        Errors = Errors with
        {
            White = isWhiteGiven ? Errors.White : faint.Aggregate(Errors.White, (white, sized) => double.Hypot(white, sized.Size)),
            Terms = [.. Errors.Terms.Where((_, k) => holds[k])],
        };
    }

    /// <summary>Whether the data still need each term.</summary>
    private bool[] Holding()
    {
        double[] now = sizes[^1], earlier = Rounds >= RoundsToHold ? sizes[^3] : now;
        bool IsObvious(int k) => Errors.Terms[k] == Errors.Correlated && now[k] > Obvious * Errors.White;
        return [.. now.Select((size, k) => IsObvious(k) || (size >= Shrunk * earlier[k] && size >= Faint * Errors.White))];
    }
}
