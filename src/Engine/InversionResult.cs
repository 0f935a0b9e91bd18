using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>A finished inversion.</summary>
public sealed class InversionResult
{
    private readonly double? ownError;

    internal InversionResult(PreparedInversion inversion, ProblemDefinition problem, Solution solution, Finding[] findings)
    {
        (Inversion, Problem, Solution, Findings) = (inversion, problem, solution, findings);
        if (problem.Truth is double[] truth)
        {
            double error = 0, size = 0;
            for (int cell = 0; cell < truth.Length; cell++)
            {
                error += (solution.Model[cell] - truth[cell]) * (solution.Model[cell] - truth[cell]);
                size += truth[cell] * truth[cell];
            }

            ownError = size > 0 ? Math.Sqrt(error / size) : null;
        }
    }

    /// <summary>The problem as it was inverted: its mesh, and its data with any synthetic noise.</summary>
    public ProblemDefinition Problem { get; }

    /// <summary>The model, its α and its history.</summary>
    public Solution Solution { get; }

    /// <summary>‖m − m_true‖ / ‖m_true‖, where the truth is known. Of several properties, it is their mean.</summary>
    public double? RelativeError => DataSets.Count == 0
        ? ownError
        : Inversion.Joint!.Groups.Average(group => group.Max(set => DataSets[set].RelativeError));

    /// <summary>
    /// Of a joint inversion, the result for each data set, with the model of its own property; otherwise none. <see cref="Problem"/> and
    /// <see cref="Solution"/> are then the first one's.
    /// </summary>
    public IReadOnlyList<InversionResult> DataSets { get; internal init; } = [];

    /// <summary>All reasons for doubt, from the configuration, the input and the solver.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The messages of <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Warnings => field ??= FindingLog.Messages(Findings);

    internal PreparedInversion Inversion { get; }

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
        [.. Inversion.Joint?.PropertyNames().Zip(Inversion.Joint.Groups, (name, group) => (name, DataSets[group[0]])) ?? []];

    /// <summary>
    /// Writes result.json, model.csv, model.npy, predicted.csv, alpha.csv, report.html and config.json, a VTK file in 3D, and the
    /// problem's own. No file is replaced until all are ready.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written to.</exception>
    public void Save(string folder) => InversionFiles.Write(this, folder);
}
