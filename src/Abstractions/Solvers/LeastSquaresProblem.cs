namespace Chi2Plugins;

/// <summary>
/// One step's problem in standard form: Ax ≈ b, where the noise in b is white and ‖x‖² is the stabilizer's penalty (Eldén 1982). The
/// host turns x back into a model.
/// </summary>
public abstract class LeastSquaresProblem
{
    internal LeastSquaresProblem()
    {
    }

    /// <summary>A.</summary>
    public abstract ILinearOperator Operator { get; }

    /// <summary>Stops the work. The host tests it between solutions, so only a long stretch without one needs to.</summary>
    public abstract CancellationToken Cancellation { get; }

    /// <summary>The path through a solver's own solutions, from the most regularized on. It takes only as many as are needed.</summary>
    /// <param name="solutions">Gives them for some data b, which it must not change. It need not end.</param>
    public abstract RegularizationPath PathThrough(Func<double[], IEnumerable<PathPoint>> solutions);

    /// <summary>The minimizers of ‖Ax − b‖² + α²‖x‖² for every α, within the bounds on the model.</summary>
    public abstract RegularizationPath Tikhonov();
}
