namespace Chi2Plugins.Solver;

/// <summary>An α, and what it was chosen on.</summary>
/// <param name="Subproblem">The step's problem with the active set held.</param>
/// <param name="Spectrum">That subproblem's spectrum.</param>
/// <param name="Estimate">The estimator's answer, once guarded and steadied.</param>
/// <param name="Sigma">The standard deviation of the weighted data, if it was given or has been inferred.</param>
internal sealed record AlphaChoice(Subproblem Subproblem, Spectrum Spectrum, Estimate Estimate, double? Sigma)
{
    /// <summary>What the estimator found doubtful.</summary>
    public Finding[] Findings { get; init; } = [];

    /// <summary>The number of later steps that have used it unchanged.</summary>
    public int Age { get; init; }

    /// <summary>The most that log α may move in a step.</summary>
    public double Stride { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it rests on a poor linearization, or on errors that have since changed.</summary>
    public bool IsProvisional { get; init; }

    /// <summary>The least α for later steps, since the linearization does not hold below it.</summary>
    public double Floor { get; init; }

    /// <summary>The damping of the weighted problem.</summary>
    public double Lambda => Estimate.Alpha * (Sigma ?? 1);

    /// <summary>The degrees of freedom that the fit leaves in the residual, which is the χ² to expect.</summary>
    public double ResidualFreedom => Spectrum.Trace(Estimate.Alpha);
}
