namespace Chi2Plugins.Solver;

/// <summary>Where the loop stands.</summary>
/// <param name="Weighted">The last step's data and operator.</param>
/// <param name="Iterate">Its model.</param>
/// <param name="HasSettled">Whether the stopping rule was met.</param>
internal sealed record State(WeightedProblem Weighted, Iterate Iterate, bool HasSettled = false);
