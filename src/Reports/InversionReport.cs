using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>All that the report of one inversion shows.</summary>
internal sealed record InversionReport
{
    /// <summary>What was inverted: the data file's name, or the problem's.</summary>
    public required string Title { get; init; }

    /// <summary>The problem with the data and errors that were inverted. Data with axes of their own are not drawn as stations.</summary>
    public required ProblemDefinition Problem { get; init => field = value.DataMesh is null ? value : value with { Stations = null }; }

    public required Solution Solution { get; init; }

    public required string ProblemName { get; init; }

    public required string EstimatorName { get; init; }

    public required string StabilizerName { get; init; }

    /// <summary>Null unless one was named.</summary>
    public string? SolverName { get; init; }

    public IReadOnlyList<Pass> Passes { get; init; } = [];

    public double? RelativeError { get; init; }

    /// <summary>The warnings of the configuration, the problem and the solver.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>What the interpreters add, all together.</summary>
    public Interpretation Interpretation { get; init; } = new();

    /// <summary>The cells whose values were given, as along a borehole.</summary>
    public int[] KnownCells { get; init; } = [];

    public Cuts Cuts { get; init; } = new();

    /// <summary>Every setting that had an effect, defaults included, keyed as Section:Key.</summary>
    public required IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; }
}

/// <summary>Where the user wants a 3D model cut, in metres. What is null is taken from the strongest body.</summary>
internal sealed record Cuts(double? Easting = null, double? Northing = null, double[]? Elevations = null);
