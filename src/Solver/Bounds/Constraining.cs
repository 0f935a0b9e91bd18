using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Finds the minimizer within the bounds.</summary>
/// <remarks>
/// The dual methods are quick, but stall where the penalty or the operator is ill-conditioned. The interior-point method, which is
/// indifferent to that, then takes over. Each claims success only with proof: the optimality conditions, or a duality gap.
/// </remarks>
internal sealed class Constraining : IBoundHandler
{
    public int[] FreeCells(Quadratic problem, double[] model) =>
        problem.Box.Inside(problem.Path.Order, Vectors.Difference(model, problem.Centre));

    public bool CanReuse(Quadratic earlier, Quadratic later) =>
        earlier.Stencil is not null && later.Stencil is not null && earlier.Centre == later.Centre;

    public Minimum Solve(Quadratic problem, AlphaChoice alpha, double[] latest, double[]? dual)
    {
        // A solver's own solutions know no bounds. Cells that cross one are put on it, and later steps hold them (Last and Kubik 1983).
        if (alpha.Subproblem is SolverPath)
        {
            return new Clipping().Solve(problem, alpha, latest, dual);
        }

        Minimum quick = SolveQuickly(problem, alpha.Subproblem, alpha.Lambda, Vectors.Difference(latest, problem.Centre), dual);
        if (quick.Converged)
        {
            return quick;
        }

        if (problem.Box.IsOpen)
        {
            return problem.Unbounded().Minimize(alpha.Lambda);
        }

        return ActiveSetMethod.Polish(problem, alpha.Lambda, InteriorPoint.Minimize(problem, alpha.Lambda, quick.X));
    }

    public static Minimum SolveQuickly(Quadratic problem, Subproblem guess, double lambda, double[] latest, double[]? dual)
    {
        if (guess is KrylovSubproblem krylov && problem.Stencil is not null)
        {
            double[] residual = guess.Problem == problem ? guess.Residual(lambda) : dual ?? problem.Residual(latest);
            return new DualBfgs(problem, lambda, latest).Solve(residual, gradient => krylov.Precondition(gradient, lambda));
        }

        Minimum candidate = guess.Minimize(lambda);
        if (problem.Box.Contains(candidate.X) && guess.Free.Length == problem.Unfixed().Length)
        {
            return candidate;
        }

        return guess is FactoredSubproblem factored
            ? new DualNewton(problem, lambda).Solve(factored.PreciseAt(lambda))
            : new Minimum(problem.Box.Clip(candidate.X), Converged: false);
    }
}
