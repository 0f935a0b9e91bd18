namespace Chi2Plugins.Solvers;

/// <summary>Tikhonov regularization in general form: min ‖W(Gm − d)‖² + α²‖L(m − m₀)‖².</summary>
[Solver("default", "Tikhonov regularization: minimizes the misfit plus α² times the penalty, within the bounds.")]
internal sealed class DefaultSolver : ISolver
{
    public bool TakesAbsolutePenalty => true;

    public RegularizationPath Solve(LeastSquaresProblem problem) => problem.Tikhonov();
}
