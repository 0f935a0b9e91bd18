namespace Chi2Plugins;

/// <summary>A way to regularize a least-squares problem: its solutions along a parameter, among which an estimator chooses.</summary>
public interface ISolver
{
    /// <summary>Whether it can minimize an <see cref="AbsolutePenalty"/> itself. If not, the stabilizer reweights.</summary>
    bool TakesAbsolutePenalty => false;

    /// <summary>The solutions of one step's problem. Most solvers hand theirs to <see cref="LeastSquaresProblem.PathThrough"/>.</summary>
    RegularizationPath Solve(LeastSquaresProblem problem);
}

/// <summary>A solver's solutions, in the form that the estimator is shown. A <see cref="LeastSquaresProblem"/> makes it.</summary>
public abstract class RegularizationPath
{
    internal RegularizationPath()
    {
    }
}

/// <summary>One of a solver's solutions.</summary>
/// <param name="X">The solution. It is copied, so the solver may go on in the same array.</param>
/// <param name="Damping">
/// The solver's own parameter, as the singular value of A below which the solution holds little. It must not rise along the path.
/// </param>
public sealed record PathPoint(double[] X, double Damping)
{
    /// <summary>
    /// The degrees of freedom that the fit takes, tr ∂(Ax)/∂b. If null, they are estimated by running the solver on perturbed data too.
    /// </summary>
    public double? Freedom { get; init; }
}
