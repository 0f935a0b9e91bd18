using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>All that the report of one inversion shows.</summary>
internal sealed record InversionReport
{
    /// <summary>What was inverted: the data file's name, or the problem's.</summary>
    public required string Title { get; init; }

    /// <summary>The problem with the data and errors that were inverted, noise included.</summary>
    public required ProblemDefinition Problem { get; init; }

    public required Solution Solution { get; init; }

    public required string ProblemName { get; init; }

    public required string EstimatorName { get; init; }

    public required string StabilizerName { get; init; }

    public double? RelativeError { get; init; }

    /// <summary>The warnings of the configuration, the problem and the solver.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Every setting used, defaults included, keyed as Section:Key.</summary>
    public required IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; }
}
