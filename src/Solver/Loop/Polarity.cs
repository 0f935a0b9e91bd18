using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Keeps a model without bounds to one side of its reference, where the data allow that.</summary>
/// <remarks>
/// Left free, a body wraps itself in a faint halo of the other sign, which lets it shrink and sink at no cost to the fit.
/// </remarks>
internal static class Polarity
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

    /// <param name="start">Gives the state before the first step, in which each cell is either fixed or free of bounds.</param>
    /// <param name="finish">Runs the loop on from a state.</param>
    public static State Run(Func<State> start, Func<State, State> finish)
    {
        // A weak body of the other sign passes the first step's test, and shows only as a misfit that freedom would mostly remove.
        State chosen = finish(FirstStep(start()));
        double excess = chosen.MisfitPerDatum - 1;
        if (chosen.Restart is not null || chosen.Weighted.Box.IsOpen || excess < chosen.ChanceMisfit)
        {
            return chosen;
        }

        State free = finish(start());
        return free.Restart is not null || chosen.MisfitPerDatum - free.MisfitPerDatum > excess / 2 ? free : chosen;
    }

    /// <summary>
    /// Takes the first step with both signs, and again with the one that prevails, and keeps that unless it costs too much.
    /// </summary>
    private static State FirstStep(State start)
    {
        (WeightedProblem weighted, Iterate iterate) = (start.Weighted.At(start.Iterate), start.Iterate);
        Quadratic problem = weighted.Pose(Penalization.Next(weighted, iterate), iterate.Reference, iterate);
        AlphaChoice alpha = new Estimation(weighted.Request, problem.Unbounded(), iterate).Choose();
        Minimum free = alpha.Subproblem.Minimize(alpha.Lambda);
        State After(WeightedProblem within, Quadratic solved, Minimum minimum)
        {
            var step = new Step(solved, alpha, LineSearch.Take(within, solved, alpha, minimum, iterate), minimum);
            return start with { Weighted = within, Iterate = iterate.Next(within, step) };
        }

        if (PrevailingSide(weighted, free.X) is not Box box)
        {
            return After(weighted, problem, free);
        }

        Quadratic bounded = problem with { Box = box.Around(iterate.Reference) };
        Minimum signed = new Constraining().Solve(bounded, alpha, Vectors.Sum(iterate.Reference, 1, free.X), dual: null);
        return bounded.Objective(signed.X, alpha.Lambda) <= MostCost * problem.Objective(free.X, alpha.Lambda)
            && weighted.Mass(signed.X) <= MostMass * weighted.Mass(free.X)
            ? After(weighted with { Box = box }, bounded, signed)
            : After(weighted, problem, free);
    }

    /// <summary>The bounds that keep a model to the stronger of its signs; null if the other is too strong to be a halo.</summary>
    private static Box? PrevailingSide(WeightedProblem weighted, double[] departure)
    {
        // Fourth powers weigh a body's peak far above a wide halo.
        (double positive, double negative) = (0, 0);
        for (int cell = 0; cell < departure.Length; cell++)
        {
            double square = departure[cell] * departure[cell], strength = square * square * weighted.Request.Mesh.RelativeVolume(cell);
            (positive, negative) = departure[cell] > 0 ? (positive + strength, negative) : (positive, negative + strength);
        }

        double[] Limit(double[] bounds) => [.. bounds.Select((bound, cell) => double.IsFinite(bound) ? bound : weighted.Reference[cell])];
        double strongest = weighted.Request.Terms.Any() ? StrongestUnderTerms : StrongestHalo;
        return Math.Min(positive, negative) >= Math.Pow(strongest, 4) * Math.Max(positive, negative) ? null
            : positive > negative ? weighted.Box with { Lower = Limit(weighted.Box.Lower) }
            : weighted.Box with { Upper = Limit(weighted.Box.Upper) };
    }
}
