namespace Chi2Plugins.Solver;

/// <summary>The paper's way: solve as if there were no bounds, and then clip. It loses some of the fit.</summary>
internal sealed class Clipping : IBoundHandler
{
    public int[] FreeCells(Quadratic problem, double[] model) => problem.Unfixed();

    public bool CanReuse(Quadratic earlier, Quadratic later) => false;

    public Minimum Solve(Quadratic problem, AlphaChoice alpha, double[] latest, double[]? dual)
    {
        Minimum unbounded = alpha.Subproblem.Minimize(alpha.Lambda);
        return problem.Box.Contains(unbounded.X) ? unbounded : new Minimum(problem.Box.Clip(unbounded.X), unbounded.Converged);
    }
}
