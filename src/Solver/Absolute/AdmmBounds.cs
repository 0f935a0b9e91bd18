using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Leaves the bounds to <see cref="Admm"/>, which meets them together with an absolute penalty.</summary>
internal sealed class AdmmBounds : IBoundHandler
{
    public int[] FreeCells(Quadratic problem, double[] model) => problem.Unfixed();

    public bool CanReuse(Quadratic earlier, Quadratic later) => true;

    public Minimum Solve(Quadratic problem, AlphaChoice alpha, double[] latest, double[]? dual)
    {
        if (alpha.Subproblem.Problem == problem)
        {
            // The search for α solved this very problem, bounds included.
            return alpha.Subproblem.Minimize(alpha.Lambda);
        }

        var start = new Minimum(Vectors.Difference(latest, problem.Centre), Converged: false) { Dual = dual };
        return new Admm(problem).Minimize(alpha.Lambda, start, isFinal: true).Minimum;
    }
}
