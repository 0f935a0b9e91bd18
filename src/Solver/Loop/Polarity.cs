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

    /// <param name="request">A request whose cells are each fixed or free of bounds.</param>
    /// <param name="run">Runs the loop.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Ending Run(InversionRequest request, Func<InversionRequest, Ending> run, CancellationToken cancellation)
    {
        if (WithOneSign(request, cancellation) is not InversionRequest restricted)
        {
            return run(request);
        }

        // A weak body of the other sign passes the first test, and shows only as a misfit that freedom would mostly remove.
        Ending signed = run(restricted);
        double excess = signed.MisfitPerDatum - 1;
        if (excess < 3 * Math.Sqrt(2.0 / request.Data.Length))
        {
            return signed;
        }

        Ending free = run(request);
        return signed.MisfitPerDatum - free.MisfitPerDatum > excess / 2 ? free : signed;
    }

    /// <summary>The request bounded to the sign that prevails in the first step; null if that step needs both.</summary>
    private static InversionRequest? WithOneSign(InversionRequest request, CancellationToken cancellation)
    {
        var weighted = new WeightedProblem(request, cancellation);
        Iterate start = StartingModels.Reference(weighted);
        weighted = weighted.At(start);
        Quadratic problem = weighted.Pose(Penalization.Next(weighted, start), start.Reference, start);
        AlphaChoice alpha = new Estimation(request, problem.Unbounded(), start).Choose();
        double[] free = alpha.Subproblem.Solve(alpha.Lambda);

        // Fourth powers weigh a body's peak far above a wide halo.
        double Strength(int sign) =>
            Math.Pow(free.Select((value, cell) => value * sign > 0 ? Math.Pow(value, 4) * request.Mesh.RelativeVolume(cell) : 0).Sum(), 0.25);
        (double positive, double negative) = (Strength(1), Strength(-1));
        if (Math.Min(positive, negative) >= StrongestHalo * Math.Max(positive, negative))
        {
            return null;
        }

        bool isPositive = positive > negative;
        double[] Limit(double[] bounds) => [.. bounds.Select((bound, cell) => double.IsFinite(bound) ? bound : start.Reference[cell])];
        Box box = isPositive
            ? weighted.Box with { Lower = Limit(weighted.Box.Lower) }
            : weighted.Box with { Upper = Limit(weighted.Box.Upper) };
        Quadratic bounded = problem with { Box = box.Around(start.Reference) };
        Minimum signed = new Constraining().Solve(bounded, alpha, Vectors.Sum(start.Reference, 1, free));
        return bounded.Objective(signed.X, alpha.Lambda) <= MostCost * problem.Objective(free, alpha.Lambda)
            ? request with { Lower = box.Lower, Upper = box.Upper }
            : null;
    }
}
