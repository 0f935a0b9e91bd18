using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Tests of whether the iteration has settled. They judge the whole step, so one that was cut short does not pass.</summary>
internal static class StoppingRules
{
    /// <summary>Whether the last step was under τ of the model's distance from the reference, and a share of its uncertainty.</summary>
    public static bool HasChangedLittle(Iterate iterate, double tau, double share) => MayStop(iterate)
        && Distance(iterate.Last!.Move.Proposed, iterate.Previous) <= tau * Departure(iterate)
        && IsWithinUncertainty(iterate, share);

    /// <summary>The paper's text stops on either of its two tests, but its tables come from requiring both.</summary>
    public static bool IsPublishedRuleMet(Iterate iterate, double tau)
    {
        if (!MayStop(iterate))
        {
            return false;
        }

        int dataCount = iterate.Last!.Problem.Operator.Weighting.Count;
        double Functional(SolverStep step) => (step.MisfitPerDatum * dataCount) + (step.Alpha * step.Alpha * step.Penalty);
        double before = Functional(iterate.History[^2]), after = Functional(iterate.History[^1]);
        return before - after < tau * (1 + after)
            && Distance(iterate.Last!.Move.Proposed, iterate.Previous) < Math.Sqrt(tau) * (1 + Vectors.Norm(iterate.Model));
    }

    /// <summary>Whether the model holds just the cells on their bounds that were held there when α was chosen.</summary>
    public static bool KeptActiveSet(Iterate iterate, IBoundHandler bounds) =>
        iterate.Last is Step last && bounds.FreeCells(last.Problem, iterate.Model).SequenceEqual(last.Alpha.Subproblem.Free);

    private static bool MayStop(Iterate iterate) =>
        iterate.History.Count > 1 && iterate.Last is { Problem.Penalty.IsProvisional: false, Alpha.IsProvisional: false };

    /// <summary>
    /// A length of the model is ruled by its largest unknowns. The objective's curvature along a step depends on no unknown's unit or
    /// offset. Noise alone moves the model by one variance of it for each degree of freedom that the fit takes. A step may do a share.
    /// </summary>
    private static bool IsWithinUncertainty(Iterate iterate, double share)
    {
        (Quadratic problem, AlphaChoice alpha, Move move, _) = iterate.Last!;
        double misfit = Vectors.SquaredNorm(move.Residual), freedom = problem.Operator.Freedom;
        double variance = Math.Max(Math.Pow(alpha.Sigma ?? 0, 2), misfit / Math.Max(1, alpha.ResidualFreedom));

        // Products alone, or a splitting, solve a step to a few percent of its residual, and a factorization to rounding.
        double imprecision = (problem.Path.IsLarge || problem.Penalty.Absolute is not null ? 0.01 * misfit : 0)
            + (1e-20 * Vectors.SquaredNorm(problem.Data));
        double moved = problem.Curvature(Vectors.Difference(move.Proposed, iterate.Previous), alpha.Lambda);
        return moved <= (share * variance * Math.Max(1, freedom - alpha.ResidualFreedom)) + imprecision;
    }

    /// <summary>How far the model lies from the reference, less any level that a reweighted penalty leaves free.</summary>
    private static double Departure(Iterate iterate)
    {
        double[] departure = Vectors.Difference(iterate.Model, iterate.Reference);
        double level = iterate.Last is { Problem.Penalty.IsDefinite: false, Alpha.Spectrum.IsReweighted: true } ? departure.Average() : 0;
        return Math.Max(Vectors.Norm(Array.ConvertAll(departure, value => value - level)), 1e-9 * Vectors.Norm(departure));
    }

    private static double Distance(double[] a, double[] b) => Vectors.Norm(Vectors.Difference(a, b));
}
