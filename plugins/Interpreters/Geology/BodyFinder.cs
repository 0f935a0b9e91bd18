using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Interpreters;

/// <summary>Parts a model into bodies, and ranks them by how much of the data they explain.</summary>
internal static class BodyFinder
{
    private const int MostCandidates = 16, MostBodies = 10;

    /// <summary>Cells under this share of the greatest contrast belong to no body.</summary>
    private const double Faintest = 0.01;

    /// <summary>A body with less of the anomaly than this is left out.</summary>
    private const double LeastShare = 0.04;

    /// <summary>The bodies, strongest first.</summary>
    /// <param name="problem">A survey.</param>
    /// <param name="contrast">The model less its reference.</param>
    public static BuriedBody[] Find(ProblemDefinition problem, double[] contrast)
    {
        Mesh mesh = problem.Mesh;
        double Sway(int cell) => Math.Abs(contrast[cell]) * BuriedBody.Volume(mesh, cell) * (problem.CellWeights?[cell] ?? 1);
        (List<int> Cells, double Size)[] candidates = [.. Segment(mesh, contrast)
            .OrderByDescending(cells => cells.Sum(Sway))
            .Take(MostCandidates)
            .Select(cells => (Cells: cells, Size: AnomalySize(problem, contrast, cells)))
            .OrderByDescending(candidate => candidate.Size)];
        double total = candidates.Sum(candidate => candidate.Size);
        return [.. candidates.Where(candidate => candidate.Size > LeastShare * total).Take(MostBodies)
            .Select(candidate => BuriedBody.Measure(mesh, contrast, candidate.Cells) with
            {
                Share = candidate.Size / total,
                Magnetization = BodyDirection.At(problem, candidate.Cells[0]),
            })
            .Select(body => body with { Depth = Cover.Over(problem, body.Core) })];
    }

    /// <summary>A peak is a body of its own if the way to any higher one falls below half its height.</summary>
    internal static IEnumerable<List<int>> Segment(Mesh mesh, double[] contrast) => Watershed.Of(mesh, contrast, Faintest, saddle: 0.5);

    private static double AnomalySize(ProblemDefinition problem, double[] contrast, List<int> cells)
    {
        double[] alone = new double[contrast.Length], anomaly = new double[problem.Data.Length];
        cells.ForEach(cell => alone[cell] = contrast[cell]);
        problem.Operator.Apply(alone, anomaly);
        return Math.Sqrt(Vectors.Dot(anomaly, anomaly));
    }
}
