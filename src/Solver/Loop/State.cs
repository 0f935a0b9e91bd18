namespace Chi2Plugins.Solver;

/// <summary>Where the loop stands.</summary>
/// <param name="Weighted">The last step's data and operator.</param>
/// <param name="Iterate">Its model.</param>
/// <param name="HasSettled">Whether the stopping rule was met.</param>
internal sealed record State(WeightedProblem Weighted, Iterate Iterate, bool HasSettled = false)
{
    /// <summary>The search for the errors, until it has ended.</summary>
    public ErrorLearning? Learning { get; init; }

    public ErrorModel? Errors => Weighted.Request.Errors;

    /// <summary>How the steps are to be taken again, if that search has ended so.</summary>
    public Restart? Restart { get; init; }

    public double MisfitPerDatum => Iterate.History[^1].MisfitPerDatum;

    /// <summary>How far chance may move χ²/m: three standard deviations.</summary>
    public double ChanceMisfit => 3 * Math.Sqrt(2.0 / Weighted.Request.Data.Length);
}

internal enum Restart
{
    UnderFoundErrors,

    /// <summary>By way of a <see cref="PlainTrial"/>.</summary>
    PlainFirst,

    /// <summary>See <see cref="Swamping"/>.</summary>
    UnderMendedErrors,
}
