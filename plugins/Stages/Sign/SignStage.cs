using static System.FormattableString;

namespace Chi2Plugins.Stages;

/// <summary>Keeps a model without bounds to one side of its reference, where the data allow that.</summary>
/// <remarks>
/// Left free, a focused body wraps itself in a faint halo of the other sign, which lets it shrink and sink at no cost to the fit.
/// </remarks>
[Stage("sign", "Keeps a focused model without bounds to one sign, where the data allow that.")]
internal sealed class SignStage : IStage
{
    /// <summary>
    /// The strength of the other sign beside the prevailing one, and how many times the first step's functional grows without it. In
    /// the benchmark suite <c>field</c>, halos stay under both.
    /// </summary>
    private const double StrongestHalo = 0.45, MostCost = 3.5;

    /// <summary>A level or a regional field takes the mean out of the data, and a smooth model makes up for that with more halo.</summary>
    private const double StrongestUnderTerms = 0.7;

    /// <summary>
    /// How many times the first step's mass may grow without the other sign. Losing a halo makes a model lighter, but a reversed body
    /// can be mimicked only by much more material around it.
    /// </summary>
    private const double MostMass = 1.2;

    public bool AppliesTo(Problem problem) => problem.Companions.Prepend(problem)
        .All(set => (set.Prior.PrefersOneSign ?? set.Prior.Reweights) && set.Forward.Nonlinear is null && IsOpen(set));

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        Fit chosen = problem.Course.Earlier is Fit earlier ? next(WithBoundsOf(earlier, problem)) : Choose(problem, next);

        // A weak body of the other sign passes the first step's test, and shows only as a misfit that freedom would mostly remove.
        double excess = chosen.MisfitPerDatum - 1;
        if (chosen.WasStopped || IsOpen(chosen.Problem) || excess < chosen.ChanceMisfit)
        {
            return chosen;
        }

        Fit free = next(problem with { Course = new() { StopsWhen = problem.Course.StopsWhen }, Purpose = "both signs" });
        if (free.WasStopped || chosen.MisfitPerDatum - free.MisfitPerDatum > excess / 2)
        {
            chosen.Because("One sign leaves a misfit that both mostly remove.");
            return free;
        }

        free.Because("Both signs fit little better than one.");
        return chosen;
    }

    private static Fit Choose(Problem problem, Func<Problem, Fit> next)
    {
        Fit first = FirstStep(problem with { Course = new() { StopsWhen = _ => true } }, next);
        bool isWanted = !first.WasStopped || problem.Course.StopsWhen?.Invoke(first) == true;
        return isWanted ? first : next(WithBoundsOf(first, problem) with { Course = problem.Course with { Resumes = first } });
    }

    /// <summary>
    /// Takes the first step with both signs, and again with the one that prevails, and keeps that unless it costs too much.
    /// </summary>
    private static Fit FirstStep(Problem oneStep, Func<Problem, Fit> next)
    {
        Fit free = next(oneStep with { Purpose = "a first step with both signs" });
        if (PrevailingSide(oneStep, free.Departure) is not Prior side)
        {
            return free.Because("Both signs are strong in the smooth model.");
        }

        Course again = oneStep.Course with { Retakes = free };
        Fit signed = next(oneStep with { Prior = side, Course = again, Purpose = "that step with one sign" });
        double cost = signed.Objective / free.Objective, mass = Mass(signed) / Mass(free);
        string toll = Invariant($"One sign makes the functional {cost:F2} times as large, and the mass {mass:F2} times");
        if (cost <= MostCost && mass <= MostMass)
        {
            free.Because("The other sign is only a halo.");
            return signed.Because($"{toll}.");
        }

        signed.Because($"{toll}, which is too much.");
        return free;
    }

    /// <summary>The bounds that keep a model to the stronger of its signs; null if the other is too strong to be a halo.</summary>
    private static Prior? PrevailingSide(Problem problem, double[] departure)
    {
        // Fourth powers weigh a body's peak far above a wide halo.
        double Strength(int sign) => departure
            .Select((value, cell) => sign * value > 0 ? value * value * value * value * problem.Mesh.RelativeVolume(cell) : 0).Sum();
        double positive = Strength(1), negative = Strength(-1);
        bool hasTerms = problem.Companions.Prepend(problem).Any(set => set.Errors.Found?.Terms.Length > 0);
        if (Math.Min(positive, negative) >= Math.Pow(hasTerms ? StrongestUnderTerms : StrongestHalo, 4) * Math.Max(positive, negative))
        {
            return null;
        }

        Prior prior = problem.Prior;
        double[] Closed(double[]? bounds) =>
            [.. departure.Select((_, cell) => IsBound(bounds, cell) ? bounds![cell] : prior.Reference?[cell] ?? 0)];
        return positive > negative ? prior with { Lower = Closed(prior.Lower) } : prior with { Upper = Closed(prior.Upper) };
    }

    private static Problem WithBoundsOf(Fit earlier, Problem problem) =>
        problem with { Prior = problem.Prior with { Lower = earlier.Problem.Prior.Lower, Upper = earlier.Problem.Prior.Upper } };

    /// <summary>Whether every cell is either fixed or free of bounds.</summary>
    private static bool IsOpen(Problem problem)
    {
        double[]? lower = problem.Prior.Lower, upper = problem.Prior.Upper;
        bool IsFixedOrFree(int cell) => IsBound(lower, cell) ? lower![cell] == upper?[cell] : !IsBound(upper, cell);
        return Enumerable.Range(0, problem.Mesh.Count).All(IsFixedOrFree);
    }

    private static bool IsBound(double[]? bounds, int cell) => bounds is not null && double.IsFinite(bounds[cell]);

    private static double Mass(Fit fit) =>
        fit.Departure.Select((value, cell) => Math.Abs(value) * fit.Problem.Mesh.RelativeVolume(cell)).Sum();
}
