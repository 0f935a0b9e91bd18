using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>A finished inversion.</summary>
public sealed class InversionResult
{
    internal InversionResult(PreparedInversion inversion, PreparedSet set, ProblemDefinition problem, Solution solution, Finding[] findings)
    {
        Inversion = inversion;
        Set = set;
        Problem = problem;
        Solution = solution;
        Findings = findings;
    }

    /// <summary>The problem as it was inverted: its mesh, and its data with any synthetic noise.</summary>
    public ProblemDefinition Problem { get; }

    /// <summary>The model, its α and its history.</summary>
    public Solution Solution { get; }

    /// <summary>‖m − m_true‖ / ‖m_true‖, where the truth is known. Of several properties, it is their mean.</summary>
    public double? RelativeError =>
        DataSets.Count == 0 ? OwnError() : Inversion.Groups.Average(group => group.Max(set => DataSets[set].RelativeError));

    /// <summary>
    /// Of a joint inversion, the result for each data set, with the model of its own property; otherwise none. <see cref="Problem"/> and
    /// <see cref="Solution"/> are then the first one's.
    /// </summary>
    public IReadOnlyList<InversionResult> DataSets { get; internal init; } = [];

    /// <summary>Every pass of the solver, in order. Those that were kept make up the history of <see cref="Solution"/>.</summary>
    public IReadOnlyList<Pass> Passes { get; internal init; } = [];

    /// <summary>All reasons for doubt, from the configuration, the input and the solver.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The messages of <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Warnings => field ??= FindingLog.Messages(Findings);

    internal PreparedInversion Inversion { get; }

    /// <summary>The data set of <see cref="Problem"/>, as it was prepared.</summary>
    internal PreparedSet Set { get; }

    /// <summary>Whether the run was interrupted, and this is its last finished step.</summary>
    internal bool IsUnfinished => Findings.Any(finding => finding.Code == "unfinished");

    /// <summary>What the interpreters add, all together.</summary>
    internal Interpretation Interpretation { get; init; } = new();

    /// <summary>χ²/m, which has no meaning when σ was neither given nor inferred.</summary>
    internal double? MisfitPerDatum =>
        DataSets.Count > 0 ? DataSets.Sum(set => set.MisfitPerDatum * set.Problem.Data.Length) / DataCount
        : Problem.Sigma is null && Problem.Covariance is null && Solution.InferredSigma is null ? null
        : Solution.MisfitPerDatum;

    internal int DataCount => DataSets.DefaultIfEmpty(this).Sum(set => set.Problem.Data.Length);

    internal bool Converged => DataSets.DefaultIfEmpty(this).All(set => set.Solution.Converged);

    /// <summary>Of a joint inversion, each property's name with the result of its first data set.</summary>
    internal (string Name, InversionResult First)[] Properties =>
        DataSets.Count == 0 ? [] : [.. Inversion.PropertyNames().Zip(Inversion.Groups, (name, group) => (name, DataSets[group[0]]))];

    /// <summary>
    /// Writes result.json, model.csv, model.npy, predicted.csv, alpha.csv, report.html and config.json, a VTK file in 3D, and the
    /// problem's own. No file is replaced until all are ready.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written to.</exception>
    public void Save(string folder)
    {
        // The readers know which files they open beside an input. Any that failed to load has been reported.
        using IDisposable silence = FindingLog.Silence();
        using IDisposable? readers = Inversion.Plan.Catalog.UseReaders();
        InversionFiles.Write(this, folder);
    }

    private double? OwnError() => Problem.Truth is double[] truth && Vectors.Norm(truth) > 0
        ? Vectors.Norm(Vectors.Difference(Solution.Model, truth)) / Vectors.Norm(truth)
        : null;
}
